<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="jest tests" tests="6" failures="1" errors="0" time="0.39">
  <testsuite name="cart" errors="0" failures="1" skipped="1" timestamp="2026-05-20T17:21:27" time="0.223" tests="5">
    <testcase classname="cart adds" name="cart adds" time="0.002">
    </testcase>
    <testcase classname="cart adds" name="cart adds" time="0">
    </testcase>
    <testcase classname="cart pays" name="cart pays" time="0">
      <failure>Error: thrown: &quot;no&quot;

[cause]: Error: thrown: &quot;no&quot;</failure>
    </testcase>
    <testcase classname="cart pays" name="cart pays" time="0.001">
    </testcase>
    <testcase classname="cart later" name="cart later" time="0">
      <skipped/>
    </testcase>
    <testcase classname="cart todo" name="cart todo" time="0">
    </testcase>
  </testsuite>
  <testsuite name="cart" errors="0" failures="0" skipped="0" timestamp="2026-05-20T17:21:27" time="0.047" tests="1">
    <testcase classname="cart adds" name="cart adds" time="0.001">
    </testcase>
  </testsuite>
</testsuites>
