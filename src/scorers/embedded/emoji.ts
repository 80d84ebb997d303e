/** The English tweets in the training data have no emoji, so each is read as a word that they do have. */
const READINGS = {
  love: '❤♥😍🥰😘😻💕💖💗💓💞💘💙💚💛💜🧡🤍❣🫶',
  happy: '😀😃😄😁😊☺🙂😇🤗😋😌😎😺😸😚😙',
  awesome: '🤩🥳🎉🎊🙌👏💯🔥🏆🚀✨🌟⭐💪🥇',
  great: '👍👌✌🤘',
  haha: '😂🤣😆😹😜😝😛😉',
  sad: '😢😭😞😔😟🙁☹😥😓😿💔😣😖😰😨',
  angry: '😡😠🤬😤👿💢🖕',
  annoying: '😒🙄😑😕😩😫🤦😬',
  awful: '👎🤮🤢💩🤡🗑',
};

export const EMOJI_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries(READINGS).flatMap(([word, emoji]) =>
    [...emoji].map((one): [string, string] => [one, word]),
  ),
);
