const MOST_STEPS = 300;
const MOST_POINTS = 5_000_000;

// Entries are { scene, box }. Only a load records the view, so undoing an edit keeps the zoom.
export class History {
  past = [];
  future = [];

  record(entry) {
    this.past.push(entry);
    this.future = [];
    let points = this.past.reduce((sum, { scene }) => sum + scene.points.x.length, 0);
    while (this.past.length > MOST_STEPS || (points > MOST_POINTS && this.past.length > 1)) {
      points -= this.past.shift().scene.points.x.length;
    }
  }

  undo(current) {
    return travel(this.past, this.future, current);
  }

  redo(current) {
    return travel(this.future, this.past, current);
  }
}

function travel(from, to, current) {
  const entry = from.pop();
  if (entry) to.push({ scene: current.scene, box: entry.box && current.box });
  return entry;
}
