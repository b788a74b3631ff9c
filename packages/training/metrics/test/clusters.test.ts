import { expect, test } from "vitest";
import { clusterAgreement } from "../src/clusters.js";

const labels = (of: (i: number) => unknown) => Array.from({ length: 60 }, (_, i) => of(i));
const near = (ari: number, ami: number, nmi: number) => ({
  ari: expect.closeTo(ari, 8),
  ami: expect.closeTo(ami, 8),
  nmi: expect.closeTo(nmi, 8),
});

test("agrees with scikit-learn 1.9", () => {
  const [unrelated, related] = [
    clusterAgreement(
      labels((i) => i % 5),
      labels((i) => (i * i) % 7),
    ),
    clusterAgreement(
      labels((i) => Math.floor(i / 10)),
      labels((i) => `group ${Math.floor((i + 3) / 7)}`),
    ),
  ];
  expect(unrelated).toEqual(near(-0.0485820937, -0.069484242, 0.0125416636));
  expect(related).toEqual(near(0.5293097468, 0.6740189433, 0.7425750936));
});

test("the same groups score 1 under any names, and a single group scores 0 against several", () => {
  expect(clusterAgreement(["a", "b", "a"], [7, 3, 7])).toEqual(near(1, 1, 1));
  expect(clusterAgreement(["a", "a"], [1, 1])).toEqual(near(1, 1, 1));
  expect(
    clusterAgreement(
      labels((i) => i % 5),
      labels(() => 0),
    ),
  ).toEqual(near(0, 0, 0));
  expect(() => clusterAgreement([1], [])).toThrow(/1 and 0 items/);
});
