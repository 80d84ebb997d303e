/** The English tweets in the training data have no emoji, so each is read as a word that they do have. */
const EMOJI_BY_WORD = {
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
  Object.entries(EMOJI_BY_WORD).flatMap(([word, emoji]) =>
    [...emoji].map((one): [string, string] => [one, word]),
  ),
);
