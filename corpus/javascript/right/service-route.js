const { execFile } = require('node:child_process')
const express = require('express')

const app = express()
const SERVICES = new Set(['Spooler', 'W32Time'])

app.post('/services/:name/restart', (req, res) => {
  if (!SERVICES.has(req.params.name)) return res.sendStatus(404)
  const script = `Restart-Service -Name '${req.params.name}'`
  execFile('powershell.exe', ['-NoProfile', '-Command', script], error => res.sendStatus(error ? 500 : 204))
})
