import type { Random } from '../../util/random.ts';
import { FERNWAY } from './products.ts';

export type Mood = 'praise' | 'news' | 'gripe' | 'incident';

const TEMPLATES: Record<Mood, readonly string[]> = {
  praise: [
    'Really happy with the {liked} at {tag} {when}.',
    'Moved to {tag} {when} and I love the {liked}.',
    'The {liked} is {good}. Thank you, {tag}!',
    'Tried {tag} {when}, and the {liked} is {good}.',
    'Impressed by the {liked} at {tag}. It is {good} 🎉',
    '{tag} is {good}, and so is the {liked}.',
    'What do I love about {tag}? The {liked}, easily. It is {good}.',
    'So glad we chose {tag}. The {liked} was {good} {when} 👏',
    'I was wary of {tag}, but the {liked} is {good}.',
  ],
  news: [
    'Is anyone using the {tag} {part} for a {project}?',
    '{tag} has published notes on changes to the {part}.',
    'Reading about the {tag} {part} {when}.',
    'We are comparing {tag} with two other options for our {project}.',
    'Talk on {day}: running a {project} on {tag}.',
    'Which {tag} region do you use for a {project}?',
    'The {tag} {part} moves to version 3 on {day}.',
    'Wrote up how our {project} uses the {tag} {part}.',
  ],
  gripe: [
    'The {disliked} at {tag} is {bad}.',
    'Fed up with the {bad} {disliked} at {tag} {when}.',
    'Why is the {disliked} at {tag} so {bad}?',
    'I hate the {disliked}, {tag}. It is {bad}.',
    'Disappointed with {tag} {when}. The {disliked} is {bad} again.',
    'Not happy with the {disliked} at {tag}. Just {bad} 😞',
  ],
  incident: [
    'The login at {tag} is broken and we are stuck. Just {bad}. #outage',
    'Locked out of {tag} for {time}. The login is {bad}.',
    'The login fails again and again. This is {bad}, {tag} 😡',
    'So angry that the login at {tag} is down. It is {bad}. #outage',
    'Worst outage yet at {tag}. The login has been dead for {time}.',
    'Still no login at {tag} after {time}. Unacceptable and {bad}.',
    'I hate this. The login at {tag} keeps failing, and the status page is {bad}.',
    'My password is refused at every login, {tag}. This is {bad}.',
  ],
};

const FILLERS: Record<string, readonly string[]> = {
  part: [
    'editor',
    'dashboard',
    'search',
    'mobile app',
    'command line',
    'backup tool',
    'scheduler',
    'API',
    'preview',
  ],
  project: [
    'shop',
    'blog',
    'booking site',
    'wiki',
    'game server',
    'newsletter',
    'school portal',
    'chat app',
  ],
  good: ['brilliant', 'excellent', 'fantastic', 'wonderful', 'great', 'superb'],
  bad: ['awful', 'terrible', 'horrible', 'dreadful', 'infuriating', 'ridiculous'],
  time: ['ten minutes', 'twenty minutes', 'half an hour', 'forty minutes', 'an hour'],
  when: ['today', 'this week', 'yesterday', 'last night', 'this morning', 'over lunch'],
  day: ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'],
};

export function demoText(mood: Mood, random: Random, product = FERNWAY): string {
  const { tag, liked, disliked } = product;
  const fillers: typeof FILLERS = { ...FILLERS, tag: [tag], liked, disliked };
  const text = random
    .pick(TEMPLATES[mood])
    .replace(/\{(\w+)\}/g, (_, slot) => random.pick(fillers[slot] ?? []));
  return `[demo] ${text}`;
}
