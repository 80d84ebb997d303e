// Which phrases are themes. Summaries and alerts both ask here.
import type { Polarity } from '../text/aspects.ts';
import { type Candidate, createCover, dropVagueNames } from './cover.ts';
import { hasGrown, isRising, measureShare } from './rising.ts';
import { createSubjectTest, type ThemeRules } from './rules.ts';
import { discountCopies, type Side, type Tally, trimSample } from './tally.ts';

export interface ChosenTheme {
  /** As tallies and the filter `theme` know it. */
  key: string;
  name: string;
  own: boolean;
  rising: boolean;
}

export interface ThemeQuery {
  tally: Tally;
  sentiment: Polarity;
  /** Those of each topic in the tally. */
  rules: readonly ThemeRules[];
  /** How many to find, besides the topics' own. */
  size: number;
  /** Like with like: the part of `tally` that has a time before, and that time. */
  change?: { now: Tally; before: Tally; equallyLong: boolean };
  /** Leave out what people said as often before. */
  onlyGrown?: boolean;
}

const MIN_DISTINCT_POSTS = 2;
const MAX_CANDIDATES = 300;
const MAX_SAMPLE = 2000;

/** So many places go to rising themes first, however small they still are. */
const RISING_PLACES = 3;

/** A word in this share of both the complaints and the praise is what the posts were found by. */
const SUBJECT_SHARE = 0.75;
const MIN_SUBJECT_SAMPLE = 10;

/** A phrase is no praise when complaints have it this many times as often, both in posts and as a share. */
const GRIEVANCE = { posts: 4, share: 2 };

/** The topics' own themes, and then those found, the most telling first. */
export function chooseThemes(query: ThemeQuery): ChosenTheme[] {
  const { tally, sentiment, rules, size, onlyGrown } = query;
  const own = new Map(rules.flatMap((rule) => [...rule.own]));
  const phrases = listCandidates(query).filter(({ name }) => !own.has(name));
  const { rises, grows } = createChangeTests(query, phrases.length + own.size);
  const isWanted = (name: string): boolean => !onlyGrown || grows(name);

  const isSubject = createSubjectTest([
    ...rules.flatMap((rule) => rule.subjects),
    ...findSubjects(tally),
  ]);
  const isGrievance = sentiment === 'positive' ? createGrievanceTest(tally) : () => false;
  const eligible = phrases.filter(
    ({ name }, rank) =>
      (rank < MAX_CANDIDATES || rises(name)) &&
      isWanted(name) &&
      !isSubject(name) &&
      !isGrievance(name),
  );
  const candidates = dropVagueNames(eligible, size);

  const cover = createCover(trimSample(tally[sentiment].sample, MAX_SAMPLE));
  const ownKeys = [...own.keys()].filter(isWanted);
  for (const key of ownKeys) cover.take(key);
  const rising = cover.takeBest(
    candidates.filter(({ name }) => rises(name)),
    Math.min(size, RISING_PLACES),
  );
  const rest = cover.takeBest(candidates, size - rising.length);

  return [...ownKeys, ...rising, ...rest].map((key) => ({
    key,
    name: own.get(key) ?? key,
    own: own.has(key),
    rising: rises(key),
  }));
}

/** Heaviest first. */
function listCandidates({ tally, sentiment }: ThemeQuery): Candidate[] {
  return [...tally[sentiment].counts.values()]
    .filter((count) => !count.own)
    .map((count) => ({ name: count.name, ...discountCopies(count) }))
    .filter(({ distinct }) => distinct >= MIN_DISTINCT_POSTS)
    .sort((a, b) => b.weight - a.weight || (a.name < b.name ? -1 : 1));
}

type PhraseTest = (name: string) => boolean;

/** "Thanks for sorting out the crash" is a positive post, and no praise of crashes. */
function createGrievanceTest({ negative, positive }: Tally): PhraseTest {
  const createMeasure = ({
    counts,
  }: Side): ((name: string) => { posts: number; share: number }) => {
    const mentions = [...counts.values()].reduce((sum, { distinct }) => sum + distinct, 0);
    return (name) => {
      const posts = counts.get(name)?.distinct ?? 0;
      return { posts, share: posts / Math.max(1, mentions) };
    };
  };
  const [inComplaints, inPraise] = [createMeasure(negative), createMeasure(positive)];
  return (name) => {
    const [against, inFavour] = [inComplaints(name), inPraise(name)];
    return (
      against.posts > GRIEVANCE.posts * inFavour.posts &&
      against.share > GRIEVANCE.share * inFavour.share
    );
  };
}

function createChangeTests(
  { change, sentiment }: ThemeQuery,
  tested: number,
): { rises: PhraseTest; grows: PhraseTest } {
  if (!change || change.before.distinct === 0) return { rises: () => false, grows: () => true };
  const { now, before, equallyLong } = change;
  const measure = (name: string) => ({
    share: measureShare(now, sentiment, name),
    usual: measureShare(before, sentiment, name, before[sentiment].dropped),
  });
  return {
    rises(name) {
      const { share, usual } = measure(name);
      // A share also grows when the other posts fall away.
      return isRising(share, usual, tested) && (!equallyLong || share.weight > usual.weight);
    },
    grows(name) {
      const { share, usual } = measure(name);
      return hasGrown(share, usual);
    },
  };
}

/** The names of a topic that its settings do not give, as with an imported file. */
function findSubjects({ negative, positive }: Tally): string[] {
  const sides = [negative, positive];
  const [shortest] = sides.map(({ sample }) => sample).sort((a, b) => a.length - b.length);
  if (!shortest || shortest.length < MIN_SUBJECT_SAMPLE) return [];
  const isEverywhere = (name: string): boolean =>
    sides.every(
      ({ sample }) =>
        sample.filter(({ phrases }) => phrases.includes(name)).length >=
        SUBJECT_SHARE * sample.length,
    );
  const met = new Set(shortest.slice(0, MIN_SUBJECT_SAMPLE).flatMap(({ phrases }) => phrases));
  return [...met].filter(isEverywhere);
}
