const { execSync } = require('node:child_process')

const version = process.env.RELEASE_VERSION
if (!/^\d+\.\d+\.\d+$/.test(version)) throw new Error('RELEASE_VERSION is not a version')

execSync(`git tag v${version}`)
