import { posix, win32 } from 'node:path'
import { expect, test, vi } from 'vitest'

const SYSTEMS = [
  { node: posix, folders: ['/', '/a', '/a/b/c', '/A/b'], names: ['/x', 'a\\b'] },
  {
    node: win32,
    folders: ['C:\\', 'C:\\a', 'c:\\A\\b', 'D:\\a', '\\\\host\\share\\a'],
    names: ['\\x', 'E:/x', 'a\\..\\b'],
  },
]

test.each(SYSTEMS)("Jint's paths are Node's, with $node.sep", async ({ node, folders, names }) => {
  vi.resetModules()
  vi.stubGlobal('files', { isWindows: () => node === win32 })
  const ours = await import('../../src/module/jint/node/path.js')
  for (const folder of folders) {
    for (const name of [...folders, ...names, '.', '..', '../../../x', 'x/y.ps1', './x']) {
      const path = node.resolve(folder, name)
      expect(ours.resolve(folder, name)).toBe(path)
      expect(ours.isAbsolute(name)).toBe(node.isAbsolute(name))
      expect(ours.dirname(path)).toBe(node.dirname(path))
      expect(ours.relative(folder, path)).toBe(node.relative(folder, path))
    }
  }
})
