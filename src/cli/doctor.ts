import { Command } from 'commander';
import { type CheckResult, runChecks } from '../app/doctor.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { EXIT } from './exit-codes.ts';
import { keywordsOption, warnOfForgottenKeywords } from './keywords.ts';
import { colorize, print } from './print.ts';
import { loadSettings, withApp } from './session.ts';

export const doctor = new Command('doctor')
  .description('try each configured service, and say how to mend what fails')
  .addOption(keywordsOption())
  .option('--send-test-alert', 'also send a test alert to each channel')
  .action(({ keywords, ...options }: { keywords?: string; sendTestAlert?: boolean }) =>
    withApp(async (app) => {
      await warnOfForgottenKeywords(app);
      const findings = await runChecks(app, options);
      await print(findings.map(describe));
      await print(
        app.settings.warnings.map(
          (warning) => `${colorize('yellow', 'warn  ')}  ${sanitizeForTerminal(warning)}\n`,
        ),
      );
      if (findings.some(({ problem }) => problem)) process.exitCode = EXIT.failed;
    }, loadSettings({ keywords })),
  );

function describe({ name, remark, notes = [], problem }: CheckResult): string {
  const indent = (lines: string[]): string =>
    lines.map((line) => `        ${sanitizeForTerminal(line)}\n`).join('');
  if (problem)
    return `${colorize('red', 'FAILED')}  ${name}\n${indent([problem.message, problem.cure])}`;
  const aside = remark ? colorize('dim', ` (${remark})`) : '';
  return `${colorize('green', 'ok    ')}  ${name}${aside}\n${indent(notes)}`;
}
