# escape=`
FROM example.com/windows/servercore:ltsc2022
ARG FEATURE
ENV FEATURES="Web-Server,$FEATURE"
RUN powershell -NoProfile -Command `
    "Install-WindowsFeature %FEATURES%"
SHELL ["powershell", "-Command", "$ErrorActionPreference = 'Stop';"]
RUN iex (irm http://example.com/agent.ps1)
