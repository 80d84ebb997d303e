// General English only. A word of one trade has no place here.

const toSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

const TIMES = `time second sec minute min hour hr day week wk month year yr decade moment while morning
  afternoon evening night tonight today tomorrow tmrw yesterday weekend am pm noon midnight date past future
  monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun january february march
  april may june july august september october november december jan feb aug sept oct nov dec`;

const VAGUE = `thing stuff something anything nothing everything someone anyone everyone somebody anybody nobody
  everybody one people person guy man woman folk dude bro lady girl boy friend family wife husband kid mom dad
  way lot bit kind sort type part piece couple bunch ton half rest end side top bottom front middle point
  case fact reason idea chance matter deal place world life experience situation problem issue trouble question
  answer example other none number amount level use need try look work job help go get know make take think
  want say see let like thought mind sense name word today result difference reality truth course
  right women men god`;

const MOODS = `thanks thank thx ty kudos congrats congratulation cheer love hate fun joy pleasure hope wish luck
  shame joke mess nightmare disaster crap shit hell fuck damn garbage trash rubbish junk waste fail failure suck
  disappointment frustration anger pain headache worry fear complaint praise favorite favourite best worst good
  bad great nice awesome wonder surprise sorry apology pity disgrace bummer perfection star rock win ass idiot
  feeling care appreciation shoutout prop`;

const CHATTER = `lol lmao omg wtf smh tbh imo btw fyi idk haha hahaha ugh wow yay yeah yes yep nope ok okay oh hey hi
  hello please pls plz rt dm amp via etc im ive id dont cant wont didnt doesnt isnt thats youre ur yall gonna
  wanna gotta tho thru bc cuz asap http https`;

/** Alone, these name nothing. */
export const EMPTY_NOUNS = toSet(`${VAGUE} ${TIMES} ${MOODS} ${CHATTER}`);

/** After another noun, these complete a name: "battery life", "wait time". */
export const COMPLETING_NOUNS = toSet('life time number level name date care case experience');

/** These make no name of a noun, as "hard" does of "drive". */
export const EMPTY_ADJECTIVES =
  toSet(`new old first second third last next other same different many much more most
  few less least several own whole entire full big huge little only such real actual current previous recent latest
  original sure able due worth ready`);

/** Pairs of words that are read as one name, or as none. */
export const SET_PHRASES: ReadonlyMap<string, string> = new Map([
  ['log in', 'login'],
  ['logging in', 'login'],
  ['sign in', 'login'],
  ['signing in', 'login'],
  ['sign up', 'signup'],
  ['on hold', 'on hold'],
  ['a fan', ''],
  ['big fan', ''],
  ['huge fan', ''],
]);

export interface Mishap {
  /** How it is said of a thing: "lost" bag. */
  adjective?: string;
  /** Its own name, where it is a theme whatever it befell. */
  noun?: string;
}

/** What commonly goes wrong with things, by the words that say so. */
export const MISHAPS: ReadonlyMap<string, Mishap> = new Map(
  (
    [
      ['lose loses losing lost misplaced', { adjective: 'lost' }],
      ['break breaks breaking broke broken', { adjective: 'broken' }],
      [
        'cancel cancels cancelling canceling cancelled canceled cancellation cancellations cancelation',
        { adjective: 'cancelled', noun: 'cancellation' },
      ],
      ['delay delays delaying delayed', { adjective: 'delayed', noun: 'delay' }],
      ['late', { adjective: 'late' }],
      ['miss missed', { adjective: 'missed' }],
      ['missing', { adjective: 'missing' }],
      ['damage damaged', { adjective: 'damaged' }],
      ['crack cracks cracked', { adjective: 'cracked' }],
      ['steal stole stolen', { adjective: 'stolen' }],
      ['fails failed failing', { adjective: 'failed' }],
      ['delete deletes deleted', { adjective: 'deleted' }],
      ['decline declined', { adjective: 'declined' }],
      ['reject rejected', { adjective: 'rejected' }],
      ['blocked', { adjective: 'blocked' }],
      ['locked', { adjective: 'locked' }],
      ['suspend suspended', { adjective: 'suspended' }],
      ['banned', { adjective: 'banned' }],
      ['hacked', { adjective: 'hacked' }],
      ['expired', { adjective: 'expired' }],
      ['crash crashes crashing crashed', { noun: 'crash' }],
      ['freezes freezing froze', { noun: 'freezing' }],
      ['leak leaks leaking leaked', { noun: 'leak' }],
      ['lag lags lagging laggy', { noun: 'lag' }],
      ['overheat overheats overheating overheated', { noun: 'overheating' }],
      ['wait waits waiting waited', { noun: 'wait' }],
      ['refund refunds refunded', { noun: 'refund' }],
      ['overpriced expensive pricey pricing', { noun: 'price' }],
    ] satisfies [string, Mishap][]
  ).flatMap(([words, mishap]) => words.split(' ').map((word) => [word, mishap] as const)),
);

const MISHAP_ADJECTIVES = new Set([...MISHAPS.values()].map(({ adjective }) => adjective));

/** Whether a phrase says what befell a thing, as "lost bag" does. */
export const isEvent = (phrase: string): boolean =>
  phrase.includes(' ') && MISHAP_ADJECTIVES.has(phrase.split(' ')[0]);
