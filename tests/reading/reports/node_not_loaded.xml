<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="A" time="0.009849" disabled="0" errors="0" tests="2" failures="0" skipped="0" hostname="runner">
		<testcase name="t0" time="0.001428" classname="test"/>
		<testcase name="t1" time="0.000148" classname="test"/>
	</testsuite>
	<testcase name="n/b.test.mjs" time="0.115471" classname="test" failure="test failed">
		<failure type="testCodeFailure" message="test failed">
[Error: test failed] { code: 'ERR_TEST_FAILURE', failureType: 'testCodeFailure', cause: 'test failed', exitCode: 1, signal: null }
		</failure>
	</testcase>
</testsuites>
