import { writeFileSync } from 'node:fs';
import { likeliest, Model } from '../../src/scorers/embedded/model.ts';
import { tokenize } from '../../src/scorers/embedded/tokenizer.ts';
import { packWeights, WEIGHTS_FILE } from '../../src/scorers/embedded/weights.ts';
import { dataFolder, readTraining, TRAINING_SETS } from './data.ts';
import { fitBlends, fitParts, isForTuning } from './fit.ts';
import { macroF1, macroRecall, percent, type Verdict } from './metrics.ts';
import { readSources } from './sources.ts';
import { writtenPosts } from './written.ts';

const posts = readTraining(dataFolder('train'));
const written = writtenPosts();
const sources = readSources();

const tuning = posts.filter(isForTuning);
const parts = fitParts([...posts.filter((post) => !isForTuning(post)), ...written], sources);
const blends = fitBlends(tuning, parts);
const model = new Model({ ...parts, blends });
for (const set of TRAINING_SETS) {
  const verdicts = tuning
    .filter((post) => post.set === set)
    .map(
      ({ text, language, label }): Verdict => [
        label,
        likeliest(model.predict(tokenize(text), language)),
      ],
    );
  console.log(
    `${set}, tuning split: recall ${percent(macroRecall(verdicts))}, F1 ${percent(macroF1(verdicts))}`,
  );
}

// With the blends settled, the tuning posts are free to be learnt from.
const packed = packWeights({ ...fitParts([...posts, ...written], sources), blends });
writeFileSync(WEIGHTS_FILE, packed);
console.log(`Wrote ${(packed.length / 1e6).toFixed(2)} MB of weights.`);
