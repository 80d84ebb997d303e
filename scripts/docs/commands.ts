// The generated sections of docs/commands.md.
import type { Argument, Command, Option } from 'commander';
import { EXIT } from '../../src/cli/exit-codes.ts';
import { program } from '../../src/cli/program.ts';
import { asCode, formatTable } from './markdown.ts';

const EXIT_MEANINGS: Record<keyof typeof EXIT, string> = {
  done: 'The command did its work, or a budget or a rate limit put some of it off until later',
  failed:
    'Something failed: a service, the store, a channel or one of the checks of `doctor`. Also when `evaluate` could score no post, or a second Ctrl-C stopped the command',
  wrongInput: 'A flag, a setting or an input file is wrong. The message says which',
};

export function formatExitCodes(): string[] {
  const names = Object.keys(EXIT) as (keyof typeof EXIT)[];
  const rows = names.map((name) => [String(EXIT[name]), EXIT_MEANINGS[name]]);
  return formatTable(['Code', 'Meaning'], rows);
}

export const formatCommands = (): string[] => program.commands.flatMap(formatCommand).slice(0, -1);

function formatCommand(command: Command): string[] {
  const visibleOptions = command.options.filter((option) => !option.hidden);
  const rows = [
    ...command.registeredArguments.map((argument) => formatRow(`<${argument.name()}>`, argument)),
    ...visibleOptions.map((option) => formatRow(option.flags, option)),
  ];
  const table = rows.length > 0 ? [...formatTable(['Takes', 'Meaning'], rows), ''] : [];
  return [
    `## ${asCode(command.name())}`,
    '',
    `${capitalize(command.description())}.`,
    '',
    ...table,
  ];
}

function formatRow(usage: string, input: Argument | Option): string[] {
  const sentences = [capitalize(input.description)];
  if (input.argChoices) sentences.push(`One of ${input.argChoices.map(asCode).join(', ')}`);
  if (input.defaultValue !== undefined)
    sentences.push(`The default is ${asCode(String(input.defaultValue))}`);
  return [asCode(usage), sentences.join('. ')];
}

/** Leaves a list of values, such as "positive, neutral", as it must be typed. */
function capitalize(text: string): string {
  const startsWithValue = /^(\w+,|true )/.test(text);
  return startsWithValue ? text : text.charAt(0).toUpperCase() + text.slice(1);
}
