// .NET's sort is not stable, and the order in which it leaves equal items shows in a report. This is the same introspective
// sort, so it makes the same moves.
type Compare<Item> = (a: Item, b: Item) => number

const SHORT = 16

export function introSort<Item>(items: Item[], compare: Compare<Item>): void {
  function swap(a: number, b: number): void {
    ;[items[a], items[b]] = [items[b], items[a]]
  }

  function order(a: number, b: number): void {
    if (compare(items[a], items[b]) > 0) swap(a, b)
  }

  function byInsertion(low: number, high: number): void {
    for (let next = low + 1; next <= high; next++) {
      const item = items[next]
      let at = next
      for (; at > low && compare(item, items[at - 1]) < 0; at--) items[at] = items[at - 1]
      items[at] = item
    }
  }

  function byHeap(low: number, high: number): void {
    // The root is 1.
    const at = (node: number) => low + node - 1
    function sink(node: number, size: number): void {
      const item = items[at(node)]
      for (let child = 2 * node; child <= size; node = child, child *= 2) {
        if (child < size && compare(items[at(child)], items[at(child + 1)]) < 0) child++
        if (!(compare(item, items[at(child)]) < 0)) break
        items[at(node)] = items[at(child)]
      }
      items[at(node)] = item
    }
    const size = high - low + 1
    for (let node = size >> 1; node >= 1; node--) sink(node, size)
    for (let left = size; left > 1; left--) {
      swap(low, at(left))
      sink(1, left - 1)
    }
  }

  /** Around the median of three. Gives that one's place. */
  function partition(low: number, high: number): number {
    const middle = low + ((high - low) >> 1)
    order(low, middle)
    order(low, high)
    order(middle, high)
    const pivot = items[middle]
    swap(middle, high - 1)
    let [left, right] = [low, high - 1]
    for (;;) {
      // The bounds matter only to a comparison that contradicts itself.
      while (left < high && compare(items[++left], pivot) < 0);
      while (right > low && compare(pivot, items[--right]) < 0);
      if (left >= right) break
      swap(left, right)
    }
    swap(left, high - 1)
    return left
  }

  function sort(low: number, high: number, splits: number): void {
    while (high - low >= SHORT) {
      if (splits-- === 0) return byHeap(low, high)
      const pivot = partition(low, high)
      sort(pivot + 1, high, splits)
      high = pivot - 1
    }
    if (high - low > 2) return byInsertion(low, high)
    if (high > low) order(low, low + 1)
    if (high - low < 2) return
    order(low, high)
    order(low + 1, high)
  }

  sort(0, items.length - 1, 2 * (32 - Math.clz32(items.length)))
}
