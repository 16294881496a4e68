<testsuites id="" name="" tests="4" failures="0" skipped="0" errors="1" time="1.6046529999999999">
<testsuite name="a.spec.js" timestamp="2026-05-20T17:21:29.858Z" hostname="chromium" tests="2" failures="0" skipped="0" time="0.001" errors="0">
<testcase name="adds" classname="a.spec.js" time="0.001">
</testcase>
<testcase name="pays" classname="a.spec.js" time="0">
</testcase>
</testsuite>
<testsuite name="a.spec.js" timestamp="2026-05-20T17:21:29.858Z" hostname="Mobile Safari" tests="2" failures="0" skipped="0" time="0.003" errors="1">
<testcase name="adds" classname="a.spec.js" time="0.002">
</testcase>
<testcase name="pays" classname="a.spec.js" time="0.001">
<error message="&apos;no&apos;" type="Error">
<![CDATA[  [Mobile Safari] › a.spec.js:1:62 › pays ──────────────────────────────────────────────────────────

    'no'
]]>
</error>
</testcase>
</testsuite>
</testsuites>
