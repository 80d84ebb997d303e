import type { Random } from '../../util/random.ts';

export type Mood = 'praise' | 'news' | 'gripe' | 'incident';

// The product is made up too, so that no real company is praised or blamed.
const TEMPLATES: Record<Mood, readonly string[]> = {
  praise: [
    'Really happy with the {part} in #Fernway. It saved me {time} {when}.',
    'Moved our {project} to #Fernway {when} and I love the {part}.',
    'The new {part} is brilliant. Thank you, #Fernway!',
    '#Fernway support was friendly and quick {when}. Great people.',
    'Impressed by how smooth the #Fernway {part} is 🎉',
    'Our {project} has never run better. #Fernway is excellent.',
    'Best thing about #Fernway? The {part}, easily. So good.',
    'Just tried the #Fernway {part} on our {project}. Wonderful work 👏',
    'I was wary of #Fernway, but the {part} is fantastic.',
  ],
  news: [
    'Is anyone using the #Fernway {part} for a {project}?',
    '#Fernway has published notes on changes to the {part}.',
    'Reading about the #Fernway {part} {when}.',
    'We are comparing #Fernway with two other options for our {project}.',
    'Talk on {day}: running a {project} on #Fernway.',
    'Which #Fernway region do you use for a {project}?',
    'The #Fernway {part} moves to version 3 on {day}.',
    'Wrote up how our {project} uses the #Fernway {part}.',
  ],
  gripe: [
    'The #Fernway pricing is awful for a small {project}.',
    'Lost {time} to the terrible #Fernway docs {when}.',
    'Why is the #Fernway {part} so painfully slow?',
    'Another confusing bill from #Fernway. I hate this pricing.',
    'Disappointed with #Fernway {when}. The docs for the {part} are wrong again.',
    'Not happy with the #Fernway {part}. Ugly and slow 😞',
  ],
  incident: [
    '#Fernway login is broken and our {project} is stuck. Terrible. #outage',
    'Locked out of #Fernway for {time}. This login outage is a disaster.',
    'Login fails again and again. Awful day, #Fernway 😡',
    'Angry customers everywhere because #Fernway login is down. #outage',
    'Worst #Fernway outage yet. Login errors on every try, and our {project} is dead.',
    'Still no login at #Fernway after {time}. Unacceptable and infuriating.',
    'I hate this. #Fernway login keeps failing and has ruined our {project} launch.',
    'Horrible timing for a #Fernway login outage. Our {project} is useless without it.',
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
    'data pipeline',
    'game server',
    'newsletter',
    'school portal',
    'chat app',
  ],
  time: ['ten minutes', 'twenty minutes', 'half an hour', 'forty minutes', 'an hour'],
  when: ['today', 'this week', 'yesterday', 'last night', 'this morning', 'over lunch'],
  day: ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'],
};

export function demoText(mood: Mood, random: Random): string {
  const text = random
    .pick(TEMPLATES[mood])
    .replace(/\{(\w+)\}/g, (_, slot) => random.pick(FILLERS[slot] ?? []));
  return `[demo] ${text}`;
}
