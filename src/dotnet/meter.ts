/** The sandbox's budget, as this layer sees it. Each method throws once its limit is passed, so it is called first. */
export interface Meter {
  step(count?: number): void
  allocate(characters: number): void
  allocateItems(count: number): void
}
