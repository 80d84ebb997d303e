import { createInterface } from 'node:readline/promises';
import type { Budget } from '../domain/ports/budget.ts';
import { InputError } from '../domain/problem.ts';
import { formatCost } from '../output/spending.ts';
import { formatNumber } from '../util/wording.ts';
import { printErr } from './print.ts';

/** `beyondBudget` says what becomes of the posts that a day's budget does not cover. */
export async function askToSpend(
  budget: Budget,
  cost: number,
  { yes, beyondBudget, isEstimate }: { yes?: boolean; beyondBudget: string; isEstimate: boolean },
): Promise<boolean> {
  if (cost === 0) return true;
  printErr(`Scoring takes ${isEstimate ? 'about' : 'at most'} ${formatCost(cost, budget)}.`);
  if (cost > budget.daily)
    printErr(`${budget.setting} allows ${formatNumber(budget.daily)} a day. ${beyondBudget}`);
  if (yes) return true;
  if (!process.stdin.isTTY)
    throw new InputError('Give --yes to agree to that, or set SCORER=embedded, which is free.');

  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await prompt.question('Go on? [y/N] ').catch(() => '');
  prompt.close();
  return /^y(es)?$/i.test(answer.trim());
}
