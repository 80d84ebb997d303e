import type { JSX } from 'preact';
import type { TopicView } from '../../queries/topics.ts';
import type { Change } from '../view.ts';
import { MOST_COMPARED } from './choice.ts';

type Props = { all: TopicView[]; chosen: string[]; change: Change };

export function Picker({ all, chosen, change }: Props): JSX.Element {
  function toggle(name: string): void {
    const next = chosen.includes(name) ? chosen.filter((one) => one !== name) : [...chosen, name];
    change({ topics: next.join() });
  }
  return (
    <fieldset class="picker">
      <legend>Compare{all.length > MOST_COMPARED && ` up to ${MOST_COMPARED}`}</legend>
      {all.map(({ name }) => {
        const isChosen = chosen.includes(name);
        return (
          <label key={name}>
            <input
              type="checkbox"
              checked={isChosen}
              disabled={chosen.length === (isChosen ? 1 : MOST_COMPARED)}
              onChange={() => toggle(name)}
            />
            {name}
          </label>
        );
      })}
    </fieldset>
  );
}
