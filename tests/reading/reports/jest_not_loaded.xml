<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="jest tests" tests="1" failures="0" errors="1" time="0.424">
  <testsuite name="js/c.test.js" errors="1" failures="0" skipped="0" timestamp="1970-01-01T00:00:00" time="0" tests="0">
    <testcase classname="Test suite failed to run" name="js/c.test.js" time="0">
      <error>  ● Test suite failed to run

    Cannot find module &apos;nowhere&apos; from &apos;js/c.test.js&apos;
</error>
    </testcase>
    <testcase classname="Test suite failed to run" name="js/c.test.js" time="0">
      <failure>{&quot;code&quot;:&quot;MODULE_NOT_FOUND&quot;,&quot;hint&quot;:&quot;&quot;,&quot;requireStack&quot;:[&quot;js/c.test.js&quot;],&quot;siblingWithSimilarExtensionFound&quot;:false,&quot;moduleName&quot;:&quot;nowhere&quot;,&quot;_originalMessage&quot;:&quot;Cannot find module &apos;nowhere&apos; from &apos;js/c.test.js&apos;&quot;}</failure>
    </testcase>
  </testsuite>
  <testsuite name="cart" errors="0" failures="0" skipped="0" timestamp="2026-05-20T17:21:28" time="0.054" tests="1">
    <testcase classname="cart adds" name="cart adds" time="0.001">
    </testcase>
  </testsuite>
</testsuites>
