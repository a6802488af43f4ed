
// Places are [east, north] in steps of 10 m.
const stepsPerKm = 100;

// decode returns the places along an encoded polyline.
function decode(text) {
  const numbers = [];
  let change = 0, shift = 0;
  for (let i = 0; i < text.length; i++) {
    const bits = text.charCodeAt(i) - 63;
    change |= (bits & 31) << shift;
    shift += 5;
    if (bits >= 32) continue;
    numbers.push((numbers.at(-2) ?? 0) + ((change >> 1) ^ -(change & 1)));
    change = shift = 0;
  }
  const [lon, lat] = replay.streets.origin, stepsPerDegree = 111.2 * stepsPerKm;
  const squeeze = Math.cos((lat * Math.PI) / 180), places = [];
  for (let i = 0; i < numbers.length; i += 2) {
    places.push([(numbers[i + 1] / 1e5 - lon) * stepsPerDegree * squeeze, (numbers[i] / 1e5 - lat) * stepsPerDegree]);
  }
  return places;
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const between = (a, b, share) => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];

function visitOf([x, y, arrive, leave, names, way = "", parcels = 1, kinds = "door", late = 0]) {
  return { at: [x, y], arrive, leave, names, way, parcels, kinds: kinds.split(" "), late };
}

// waypoints lists where a trip is and when, as [x, y, time]. Each leg is driven at an even speed.
function waypoints(trip) {
  const [, depart, back] = trip.times, points = [];
  let here = trip.base, now = depart;
  for (const next of [...trip.visits.map(visitOf), { at: trip.base, arrive: back, leave: back, way: trip.home }]) {
    const line = next.way && replay.streets ? decode(next.way) : [here, next.at];
    const along = [0];
    for (let i = 1; i < line.length; i++) along.push(along[i - 1] + distance(line[i - 1], line[i]));
    line.forEach((p, i) => points.push([...p, now + ((next.arrive - now) * along[i]) / (along.at(-1) || 1)]));
    here = line.at(-1);
    now = next.leave;
    points.push([...here, now]);
  }
  return points;
}

function drivenBy(points, now) {
  const next = points.findIndex((p) => p[2] > now);
  if (next < 0) return points;
  if (next === 0) return points.slice(0, 1);
  const [a, b] = [points[next - 1], points[next]];
  return [...points.slice(0, next), between(a, b, (now - a[2]) / (b[2] - a[2]))];
}
