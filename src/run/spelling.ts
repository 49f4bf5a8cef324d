// Where letter case does not matter, a file has many names. Reports and baselines must know it by one.
import { existsSync, lstatSync, readdirSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

export class Spelling {
  private readonly paths = new Map<string, string>()
  private readonly listings = new Map<string, readonly string[]>()

  /** An absolute path, with each name as its folder lists it. Links are not followed, and what does not exist stays as typed. */
  of(path: string): string {
    let spelled = this.paths.get(path)
    if (spelled === undefined) {
      const folder = dirname(path)
      spelled =
        folder === path
          ? path.replace(/^[a-z](?=:)/, drive => drive.toUpperCase())
          : join(this.of(folder), this.nameIn(this.of(folder), basename(path)))
      this.paths.set(path, spelled)
    }
    return spelled
  }

  private nameIn(folder: string, name: string): string {
    const lower = name.toLowerCase()
    // The file system decides, not the system: Linux mounts Windows drives.
    if (!existsSync(join(folder, name === lower ? name.toUpperCase() : lower))) return name
    try {
      const path = join(folder, name)
      const isLink = lstatSync(path).isSymbolicLink()
      if (!this.listings.has(folder)) this.listings.set(folder, readdirSync(folder))
      const names = this.listings.get(folder)!
      if (names.includes(name)) return name
      // What is not listed in any case is a short name, such as PROGRA~1.
      return (
        names.find(listed => listed.toLowerCase() === lower) ??
        (isLink ? name : basename(realpathSync.native(path)))
      )
    } catch {
      return name
    }
  }
}
