# escape=`
FROM example.com/windows/servercore:ltsc2022
ARG FEATURE
ENV FEATURES="Web-Server,$FEATURE"
SHELL ["powershell", "-Command", "$ErrorActionPreference = 'Stop';"]
RUN Install-WindowsFeature `
    $env:FEATURES.Split(',')
COPY agent.ps1 .
RUN ./agent.ps1
