import {
  agree,
  type Column,
  isNumber,
  keepBest,
  measureShare,
  measureVariety,
  measureWords,
} from './column.ts';
import { ASIDE_WORDS, rankName, TEXT_WORDS, toWords } from './names.ts';

const MIN_WORDS = 3;

/** Fewer distinct values than this share make a category, such as a product's name. */
const MIN_VARIETY = 0.3;

/** A column whose cells are this many times as long as any other's has no rival. */
const CLEAR_LEAD = 3;

/** The columns that could be the text: those with a usual name, or else those that read like prose. */
export function findTextColumns(columns: readonly Column[]): Column[] {
  const own = columns.filter(({ parent }) => !ASIDE_WORDS.test(toWords(parent)));
  const named = keepBest(own.filter(holdsWriting), rankAsText);
  if (named.length > 0) return agree(named) ? named.slice(0, 1) : named;
  const prose = findProse(own);
  return prose.length > 0 ? prose : keepBest(own, rankAsText);
}

/** The less deeply nested wins, whatever its name. */
function rankAsText({ leaf, parent }: Column): number | undefined {
  const rank = rankName('text', leaf);
  return rank === undefined ? undefined : 10 * parent.split('.').length + rank;
}

/** A column called `post` or `review` may hold its number or its link. */
const holdsWriting = (column: Column): boolean =>
  column.values.length > 0 &&
  measureShare(column, (value) => isNumber(value) || /^https?:\S+$/.test(value)) < 1;

function findProse(columns: readonly Column[]): Column[] {
  const prose = columns.filter(
    (column) =>
      // One item of a list is no column.
      !/[./]\d+([./]|$)/.test(column.name) &&
      measureVariety(column.values) >= MIN_VARIETY &&
      measureWords(column) >= MIN_WORDS,
  );
  const likeliest = keepBest(prose, ({ words, leaf }) => {
    const isText = TEXT_WORDS.test(words);
    if (ASIDE_WORDS.test(words)) return isText || isQuestion(words) ? 1 : undefined;
    if (rankName('title', leaf) !== undefined) return 2;
    return isText ? 0 : 1;
  });
  const longest = Math.max(...likeliest.map(measureWords));
  return likeliest.filter((column) => measureWords(column) * CLEAR_LEAD > longest);
}

/** A survey's column is named by its question, which may have any word in it. */
const isQuestion = (words: string): boolean => words.trim().split(' ').length > 3;
