export const BY_HAND = "by-hand";
export const HAND_METHOD = {
  name: BY_HAND,
  title: "By hand",
  rule: "wnn",
  description: "With Weigh, click a point to keep or drop it, and drag it up for more weight.",
};

export const whole = (value) => value.toLocaleString("en-US");
export const percent = (share) => `${(100 * share).toFixed(1)}%`;
export const short = (value) => String(Number(value.toPrecision(3)));
export const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
export const place = (x, y) => `(${Number(x.toPrecision(6))}, ${Number(y.toPrecision(6))})`;

export function duration(seconds) {
  return seconds < 1 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${seconds.toFixed(1)} s`;
}

export function verdict({ wrong }) {
  return wrong.length ? `${whole(wrong.length)} wrong` : "consistent";
}

export const tally = (picture) => `${whole(picture.kept.rows.length)} of ${whole(picture.n)}`;

const METRIC_NAMES = { manhattan: "L1 distance", chebyshev: "L∞ distance" };

// As in explorer/scenes/scene.py: the share of a file's rows that is kept from the learning of a plane.
export const RESERVED_SHARE = 0.3;

// Whether the methods run on all the features of a file, and the panels show a map of them.
export const showsMap = (scene) => Boolean(scene?.all_features);

export const lacksFile = (scene) => showsMap(scene) && !scene.file;

export function featuresShown(scene) {
  const { all_features, features } = scene;
  if (all_features) return `on all ${plural(all_features.count, "feature")}`;
  if (!(features?.shown < features?.total)) return "";
  return `condenses the picture: ${features.shown} of ${whole(features.total)} features`;
}

// What a title must not be read without.
export function qualifiers({ setAside, heldOut, metric }, scene) {
  const { sampled_from, edited } = scene;
  return [
    featuresShown(scene),
    scene.points.reserved && "learned plane",
    setAside.length > 0 && `${whole(setAside.length)} set aside`,
    heldOut.length > 0 && `${whole(heldOut.length)} held out`,
    METRIC_NAMES[metric],
    edited && "edited",
    sampled_from && `a sample of ${whole(sampled_from)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function proof({ proven, bound, method }) {
  const claim = proven ? "proven minimal" : bound ? `at least ${whole(bound)}` : null;
  return claim && `${claim} ${method.proof_of ?? ""}`.trim();
}
