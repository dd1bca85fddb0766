// Firefox can freeze if it is asked for the latency of speakers that are still starting.
const STARTING_SECONDS = 0.05;

/** The context's time of the sample being heard. With Bluetooth it trails `currentTime` by 200 ms or more. */
export function audibleTime(context: AudioContext): number {
  if (context.currentTime < STARTING_SECONDS) return 0;
  const { currentTime, baseLatency, outputLatency = 0 } = context;
  const { contextTime = 0, performanceTime = 0 } = context.getOutputTimestamp();
  const stamped = contextTime + (performance.now() - performanceTime) / 1000;
  const isPlausible = performanceTime > 0 && Math.abs(currentTime - stamped) < 1;
  return isPlausible ? Math.min(stamped, currentTime) : currentTime - baseLatency - outputLatency;
}
