export interface Survey {
  started: Date;
  readings: Map<string, Float64Array>;
}

const scope = self as unknown as Worker;

// What arrives is the worker's own mutable copy.
scope.onmessage = ({ data }: MessageEvent<Survey>) => {
  for (const values of data.readings.values()) values.sort();
  scope.postMessage(data);
};
