<?xml version="1.0" encoding="UTF-8" ?>
<testsuites name="vitest tests" tests="3" failures="1" errors="0" time="0.763">
    <testsuite name="v/a.test.js" timestamp="2026-12-31T12:38:44.742Z" hostname="runner" tests="2" failures="0" errors="0" skipped="0" time="0.008273856">
        <testcase classname="v/a.test.js" name="t0" time="0.002995303">
        </testcase>
        <testcase classname="v/a.test.js" name="t1" time="0.000229149">
        </testcase>
    </testsuite>
    <testsuite name="v/b.test.js" timestamp="2026-12-31T12:38:44.771Z" hostname="runner" tests="1" failures="1" errors="0" skipped="0" time="0">
        <testcase classname="v/b.test.js" name="v/b.test.js" time="0">
            <failure message="Failed to load url ./missing.js (resolved id: ./missing.js) in v/b.test.js. Does the file exist?" type="Error">
Error: Failed to load url ./missing.js (resolved id: ./missing.js) in v/b.test.js. Does the file exist?
            </failure>
        </testcase>
    </testsuite>
</testsuites>
