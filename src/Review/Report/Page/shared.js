// What the report and the served page have in common.
{{dom.js}}
{{words.js}}
{{clock.js}}
{{keys.js}}
{{scores.js}}
{{routes.js}}
{{incident-row.js}}
{{highlight.js}}
{{player.js}}
{{lane.js}}
{{bars.js}}
{{timeline.js}}
{{viewer.js}}
{{hours.js}}
{{learned.js}}
