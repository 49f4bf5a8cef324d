// Every host at once, for `scanText`, which cannot wait for an import.
import type { Hosts } from './index.js'

import { analyze as powershell } from './powershell/index.js'

import { analyze as ci } from './ci/index.js'
import { analyze as batch } from './batch/index.js'
import { analyze as shell } from './shell/index.js'
import { analyze as docker } from './docker/index.js'
import { analyze as packageScripts } from './package/index.js'

import { analyze as javascript } from './javascript/index.js'

export const ALL_HOSTS: Hosts = {
  powershell,

  ci,
  batch,
  shell,
  docker,
  package: packageScripts,

  javascript,
}
