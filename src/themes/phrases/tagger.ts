import model from 'wink-eng-lite-web-model';
import winkNLP, { type ItsFunction } from 'wink-nlp';

export interface Token {
  word: string;
  lemma: string;
  /** A universal part-of-speech tag, such as `NOUN`. */
  tag: string;
}

/** The library remembers every unknown word that it meets, so it is started afresh after this much text. */
const CHARACTERS_PER_LOAD = 4_000_000;

// Each call of `metaCER` escapes its own last answer again, which doubles it until no string can hold it.
const metaCER = (model.metaCER as () => unknown)();
const reloadableModel = { ...model, metaCER: () => metaCER };

/** Gives a function that tags the words of an English text with their parts of speech. */
export function createTagger(charactersPerLoad = CHARACTERS_PER_LOAD): (text: string) => Token[] {
  const load = () => winkNLP(reloadableModel, ['pos']);
  let nlp = load();
  let characters = 0;

  return (text) => {
    if (characters > charactersPerLoad) {
      nlp = load();
      characters = 0;
    }
    characters += text.length;
    const tokens = nlp.readDoc(text).tokens();
    const lemmas = tokens.out(nlp.its.lemma as ItsFunction<string>);
    const tags = tokens.out(nlp.its.pos);
    // `String`, as the library's lemma of "constructor" is a function.
    return tokens
      .out()
      .map((word, at) => ({ word, lemma: String(lemmas[at]), tag: tags[at] ?? 'X' }));
  };
}
