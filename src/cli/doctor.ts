import { Command } from 'commander';
import { type CheckResult, runChecks } from '../app/doctor.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { colorize, print } from './print.ts';
import { withApp } from './session.ts';

export const doctor = new Command('doctor')
  .description('try each configured service, at no cost, and say how to mend what fails')
  .option('--send-test-alert', 'also send a test alert to each channel')
  .action((options: { sendTestAlert?: boolean }) =>
    withApp(async (app) => {
      const findings = await runChecks(app, options);
      await print(findings.map(describe));
      await print(
        app.settings.warnings.map(
          (warning) => `${colorize('yellow', 'warn  ')}  ${sanitizeForTerminal(warning)}\n`,
        ),
      );
      if (findings.some(({ problem }) => problem)) process.exitCode = 1;
    }),
  );

function describe({ name, remark, problem }: CheckResult): string {
  if (!problem)
    return `${colorize('green', 'ok    ')}  ${name}${remark ? colorize('dim', ` (${remark})`) : ''}\n`;
  return `${colorize('red', 'FAILED')}  ${name}\n        ${sanitizeForTerminal(problem.message)}\n        ${sanitizeForTerminal(problem.cure)}\n`;
}
