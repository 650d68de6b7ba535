import { expect, it } from "vitest";
import { fittingProcesses } from "./count";

it.each([
  { cores: 2, gigabytes: 8, connections: 100, processes: 2 },
  { cores: 64, gigabytes: 256, connections: 500, processes: 4 },
  // A small container sees all the cores of its host.
  { cores: 64, gigabytes: 1, connections: 100, processes: 1 },
  { cores: 64, gigabytes: 2, connections: 100, processes: 2 },
  { cores: 8, gigabytes: 16, connections: 25, processes: 1 },
])(
  "$cores cores, $gigabytes GB and $connections connections give $processes",
  ({ gigabytes, processes, ...rest }) => {
    expect(fittingProcesses({ ...rest, bytes: gigabytes * 2 ** 30 })).toBe(processes);
  },
);
