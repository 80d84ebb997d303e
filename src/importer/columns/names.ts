// What other tools call their columns. To teach the reader a new export, add its names here.

/** Each field's usual names, best first. Those in one string rank alike. */
const NAMES = {
  text: [
    'fulltext textoriginal',
    'text tweet tweettext tweetcontent content rawcontent posttext',
    'body message comment review post sentence sentimenttext selftext textdisplay caption reviewtext reviewbody reviewcontent commenttext commentbody hitsentence',
  ],
  title: ['reviewtitle reviewheadline', 'title', 'headline'],
  id: [
    'idstr',
    'commentid reviewid responseid',
    'tweetid statusid postid',
    'id',
    'uri messageid uuid guid',
  ],
  date: [
    'createdutc createdat tweetcreated tweetcreatedat',
    'date datetime timestamp created createddate tweetdate postdate postedat published publishedat recordeddate submittedat',
    'time',
  ],
  time: ['time'],
  zone: ['timezone tz'],
  language: ['lang', 'language', 'tweetlang', 'tweetlanguage', 'languagecode reviewerlanguage'],
  authorId: [
    'authorid',
    'userid',
    'screenname',
    'username',
    'author',
    'user',
    'authordid accountid reviewerid attributedto authorchannelid',
    'authorusername userscreenname authorname authordisplayname reviewername',
  ],
  url: ['tweeturl', 'permalink', 'tweetpermalink', 'url', 'link'],
  label: [
    'label labels truelabel gold goldlabel sentiment sentimentlabel airlinesentiment polarity stars rating starrating',
    'class target score',
  ],
};
export type Field = keyof typeof NAMES;
export const FIELDS = Object.keys(NAMES) as Field[];

/** Columns, by their whole path, and the values in them that mark a retweet or a boost. */
export const RETWEET_MARKS: [name: RegExp, value: RegExp][] = [
  [/^is(retweet|repost)$/, /^(true|1|yes)$/i],
  [/^retweet$/, /^true$/i],
  [
    /^(|tweet|post|message|engagement|reference|referencedtweets0?|reason)type$/,
    /^(retweet(ed)?|repost(ed)?|announce|.*#reasonRepost)$/i,
  ],
  [/^referencedtweets$/, /["']retweeted["']/],
  [/^(referencedtweetsretweeted|retweet(ed)?(status|tweet|user)?|reblog)id(str)?$/, /^[1-9]/],
];

/** A word in a column's name that speaks for its holding the text. */
export const TEXT_WORDS =
  /\b(text|tweet|comments?|review|body|content|message|feedback|post|snippet)\b/;

/** A word that says that a column is about something beside the post. */
export const ASIDE_WORDS =
  /\b(user|author|account|owner|profile|bio|quoted?|retweeted|reblog|repl(y|ied|ies)|parent|embed|card|media|entities|attachments|location|address|name|product|video|developer|query)\b/;

export const DATE_WORDS = /\b(date|day|created|timestamp|time|posted|published|at|utc)\b/;

/** A word that says that a date is not the one on which the post was written. */
export const OTHER_DATE_WORDS =
  /\b(updated?|modified|edited|collected|scraped|crawled|fetched|indexed|retrieved|exported|added|seen|birth|dob|joined|since|end|experience|stay|visit|purchase|order|release|response)\b/;

/** A word that says that a column holds no dates, however they look. */
export const NOT_DATE_WORDS = /\b(version|build|id|ids|phone|count|number|zone|duration)\b/;

/** Columns that only some files have, by which those files are known. */
export const SIGNATURES = {
  /** `moodwire results` has all of these. */
  export: ['topic', 'source', 'postId', 'createdAt', 'text', 'status'],
  twarc: /^__twarc\./,
  reddit: /^(selftext|subreddit|commsnum|numcomments|upvoteratio)$/,
};

/** Keys that only wrap a value, as in `content.rendered`. */
const WRAPPER = /\.(rendered|label|value|\$date|\$oid|\$numberLong)$/;

export interface ColumnName {
  /** As the file spells it. */
  name: string;
  /** The whole name, without case or punctuation. */
  plain: string;
  /** The same of a path's last step. */
  leaf: string;
  /** A path's other steps, each with a dot after it. */
  parent: string;
  /** The whole name, as words with spaces between. */
  words: string;
}

export const toPlain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export const toWords = (name: string): string =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ');

const RANKS = new Map(
  FIELDS.flatMap((field) =>
    NAMES[field].flatMap((names, rank) =>
      names.split(' ').map((name) => [`${field} ${name}`, rank] as const),
    ),
  ),
);

/** Lower is better. Nothing for a name that the field is not known by. */
export const rankName = (field: Field, plain: string): number | undefined =>
  RANKS.get(`${field} ${plain}`);

export function parseName(name: string): ColumnName {
  const path = name.replace(WRAPPER, '');
  const plain = toPlain(path);
  // R writes `Full.Text` for `Full Text`, which is no path.
  const isPath = !/\s/.test(path) && rankName('text', plain) === undefined;
  const steps = isPath ? path.split(/[./]/) : [path];
  const leaf = toPlain(steps.pop() ?? '');
  const parent = steps.map((step) => `${step}.`).join('');
  return { name, plain, leaf, parent, words: toWords(name) };
}
