const { execFile } = require('node:child_process')
const express = require('express')

const app = express()

app.post('/services/:name/restart', (req, res) => {
  const script = `Restart-Service -Name '${req.params.name}'`
  execFile('powershell.exe', ['-NoProfile', '-Command', script], error => res.sendStatus(error ? 500 : 204)) // error shell-injection
})
