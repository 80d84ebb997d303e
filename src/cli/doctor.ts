import { Command } from 'commander';
import { examine, type Finding } from '../app/doctor.ts';
import { inert } from '../output/terminal.ts';
import { paint, print } from './print.ts';
import { withApp } from './session.ts';

export const doctor = new Command('doctor')
  .description('try each configured service, at no cost, and say how to mend what fails')
  .option('--send-test-alert', 'also send a test alert to each channel')
  .action((options: { sendTestAlert?: boolean }) =>
    withApp(async (app) => {
      const findings = await examine(app, options);
      await print(findings.map(describe));
      await print(app.settings.warnings.map((warning) => `${paint('yellow', 'warn  ')}  ${inert(warning)}\n`));
      if (findings.some(({ problem }) => problem)) process.exitCode = 1;
    }),
  );

function describe({ name, remark, problem }: Finding): string {
  if (!problem) return `${paint('green', 'ok    ')}  ${name}${remark ? paint('dim', ` (${remark})`) : ''}\n`;
  return `${paint('red', 'FAILED')}  ${name}\n        ${inert(problem.message)}\n        ${inert(problem.cure)}\n`;
}
