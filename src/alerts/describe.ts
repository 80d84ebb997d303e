// The sentence of a spike alert or a negative alert.

import type { Estimate } from '../domain/estimate.ts';
import { formatTimeOfDay } from '../util/local-time.ts';
import type { Span } from '../util/time.ts';
import { formatDuration, formatNumber, pluralize } from '../util/wording.ts';
import type { DetectedVolume, Detection } from './detectors/find.ts';

/** `subject` is how the topic is named. */
export function describeDetection(
  detection: Detection,
  subject: string,
  span: Span,
  timeZone?: string,
): string {
  const duration = formatDuration(Date.parse(span.to) - Date.parse(span.from));
  const when = `in the ${duration} to ${formatTimeOfDay(Date.parse(span.to), timeZone)}`;
  const { worse, volume, distinctPosts, negative, usualShare, estimate } = detection;
  const share = estimate
    ? `about ${formatPercent(estimate.negativeShare ?? 0)}`
    : formatPercent(negative / distinctPosts);
  const basis = estimate ? ` ${describeBasis(estimate)}` : '';
  const usually = usualShare === undefined ? '' : `, against a usual ${formatPercent(usualShare)}`;

  if (!volume) {
    const change = worse ? 'turning far more negative' : 'turning negative';
    const posts = pluralize(estimate?.total ?? distinctPosts, 'post');
    return `${subject} is ${change}: ${share} of ${posts} ${when}${usually}.${basis}`;
  }

  const change = worse ? 'spiking far higher' : 'spiking';
  const spike = `${subject} is ${change}: ${describeVolume(volume, when)}.`;
  if (distinctPosts === 0 || estimate?.sampleSize === 0) return spike;
  return `${spike} Of these, ${share} are negative${usually}.${basis}`;
}

function describeBasis({ sampleSize, negativeLow, negativeHigh }: Estimate): string {
  const range = `${formatPercent(negativeLow)} to ${formatPercent(negativeHigh)}`;
  return `That share is an estimate from ${pluralize(sampleSize, 'post')}, and is likely ${range}.`;
}

function describeVolume(volume: DetectedVolume, when: string): string {
  const count = pluralize(Math.round(volume.posts), 'post');
  const posts = volume.estimated ? `an estimated ${count}` : count;
  const usual = volume.usual < 1 ? 'one or none' : formatNumber(volume.usual);
  return `${posts} ${when}, against a usual ${usual}`;
}

const formatPercent = (share: number): string => `${Math.round(100 * share)}%`;
