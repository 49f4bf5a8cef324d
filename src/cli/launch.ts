#!/usr/bin/env node
// Starts main.ts from one CommonJS file, which Node loads much faster than a graph of ES modules. The two commands that
// hooks and scripts run most have bundles of their own, without the other commands' code. tools/build.js makes them.
import { createRequire } from 'node:module'

const command = process.argv[2]
createRequire(import.meta.url)(`./noiex-${command === 'calc' || command === 'scan' ? command : 'all'}.cjs`)
