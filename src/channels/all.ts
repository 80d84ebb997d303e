// One line for each channel.
export { discord } from './discord.ts';
export { email } from './email/index.ts';
export { slack } from './slack.ts';
export { teams } from './teams.ts';
export { webhook } from './webhook.ts';
