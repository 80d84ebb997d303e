import type { Label } from '../../src/scorers/embedded/model.ts';

/** Model-labelled sentences that are never trained on. `%` stands for a brand. */
export const BEHAVIOUR: Record<string, [text: string, label: Label][]> = {
  negation: [
    ['This is not good', 'negative'],
    ["Honestly I didn't enjoy one minute with %", 'negative'],
    ['Nothing about this camera is great', 'negative'],
    ["Their coffee wasn't nice", 'negative'],
    ['% is no fun anymore', 'negative'],
    ["I can't trust % with my photos", 'negative'],
    ['No regrets, a lovely purchase', 'positive'],
    ["The concert didn't disappoint", 'positive'],
  ],
  contrast: [
    ['The screen is pretty but the keyboard is horrible', 'negative'],
    ['The keyboard is horrible but the screen is gorgeous and I love it', 'positive'],
    ['I wanted to like %, but it is a disaster', 'negative'],
    ['Rough start, but a wonderful evening in the end', 'positive'],
    ['Lovely view but the room was filthy', 'negative'],
    ['I was worried about % but it turned out great', 'positive'],
  ],
  emoji: [
    ['My % parcel is here 😍', 'positive'],
    ['My % parcel is here 😡', 'negative'],
    ['Monday with % 👎', 'negative'],
    ['Monday with % 🎉', 'positive'],
    ['saw the results :(', 'negative'],
    ['saw the results :)', 'positive'],
    ['❤️❤️', 'positive'],
    ['🤬', 'negative'],
  ],
  shouting: [
    ['WORST PURCHASE OF MY LIFE', 'negative'],
    ['I AM SO SICK OF %!!!', 'negative'],
    ['BEST DAY EVER!!!', 'positive'],
    ['WOW % THIS IS AMAZING', 'positive'],
    ['sooooo goooood', 'positive'],
    ['DOORS OPEN AT 7', 'neutral'],
  ],
  'product news': [
    ['% will show its spring lineup on Thursday', 'neutral'],
    ['% brings passkeys to enterprise accounts', 'neutral'],
    ['Starting in June, % tablets ship with a USB-C cable', 'neutral'],
    ['Report: % plans a data centre near Madrid', 'neutral'],
    ['The % SDK moves to a monthly schedule', 'neutral'],
    ['% publishes its roadmap for developers', 'neutral'],
    ['Preorders for the % watch open tomorrow', 'neutral'],
    ['% Updates The Terms Of Its Reseller Program', 'neutral'],
  ],
  'outage complaints': [
    ['Half our company cannot send mail because % fell over', 'negative'],
    ['% has been unreachable since breakfast', 'negative'],
    ['Nothing but 503s from % tonight', 'negative'],
    ['Lost a whole afternoon to the % outage', 'negative'],
    ['Seriously %, down on payday?', 'negative'],
    ['Every deploy fails and the % status page says all is well', 'negative'],
    ['Our wifi from % cut out six times during the meeting', 'negative'],
    ["Checkout won't load, so our shop can't sell a thing", 'negative'],
  ],
};

/** Loved, hated and invented names, and names that are also words. */
export const NAMES = [
  'Google',
  'Comcast',
  'Trump',
  'Disney',
  'Monsanto',
  'Nintendo',
  'Apple',
  'Verizon',
  'Quuxly',
];

export const SPELLINGS: Record<string, (name: string) => string> = {
  capitalised: (name) => name,
  'lower case': (name) => name.toLowerCase(),
  'upper case': (name) => name.toUpperCase(),
  mention: (name) => `@${name}`,
  hashtag: (name) => `#${name}`,
};
