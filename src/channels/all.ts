// One line for each channel.
export { discord } from './discord.ts';
export { slack } from './slack.ts';
export { teams } from './teams.ts';
export { webhook } from './webhook.ts';
