/** What an alert, `status` and the dashboard all say to do about a silent topic. */
export const SILENCE_ADVICE = 'Check that the topic still matches what people write.';
