// The licence of everything in the module that is not ours. A package with none stops the build.
import { readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

const LICENCE_FILE = /^(?:licen[cs]e|notice|third-?party-?notice)/i

/** These NuGet packages name a standard licence, and hold neither its text nor a whole notice. */
const NOTICES = {
  jint: [
    'Copyright (c) 2013, Sebastien Ros. All rights reserved.',
    'CREDITS.txt and the headers in its source give the terms of its parts from others: among them V8 and Mozilla',
    '(MPL 2.0), MimeKit, QuickJS and .NET (MIT), Microsoft (Apache 2.0) and fdlibm.',
  ],
  acornima: [
    'Copyright (c) Adam Simon. All rights reserved.',
    'It is a fork of Esprima.NET: Copyright (c) Sebastien Ros. All rights reserved.',
  ],
}

export function noticesFor(nugetFolders, bundledFiles) {
  const npmFolders = bundledFiles.flatMap(
    file => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  )
  const notices = [...nugetFolders.map(nugetNotice), ...[...new Set(npmFolders)].map(npmNotice)]
  return [...new Set(notices)].sort().join(`\n\n${'='.repeat(80)}\n\n`)
}

function npmNotice(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return `${name} ${version}\n\n${licenceIn(folder)}`
}

function nugetNotice(folder) {
  const id = basename(dirname(folder))
  const nuspec = readFileSync(join(folder, `${id}.nuspec`), 'utf8')
  const element = name => new RegExp(`<${name}(?: [^>]*)?>([^<]+)`).exec(nuspec)?.[1]
  const title = `${element('id')} ${element('version')}`
  if (!NOTICES[id]) return `${title}\n\n${licenceIn(folder)}`
  const [, source, commit] = /<repository [^>]*url="([^"]+)" commit="(\w+)"/.exec(nuspec)
  const licence = readFileSync(`tools/module/licences/${element('license')}.txt`, 'utf8')
  return [title, `Source: ${source}, at ${commit}`, '', ...NOTICES[id], '', licence].join('\n')
}

function licenceIn(folder) {
  const files = readdirSync(folder).filter(name => LICENCE_FILE.test(name))
  if (files.length === 0) throw new Error(`${folder} has no licence file`)
  return files.map(name => readFileSync(join(folder, name), 'utf8').trim()).join('\n\n')
}
