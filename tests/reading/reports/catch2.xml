<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="cart" errors="0" failures="2" tests="6" hostname="tbd" time="0.000" timestamp="2026-12-31T12:45:45Z">
    <testcase classname="cart.global" name="adds" time="0.000" status="run"/>
    <testcase classname="cart.global" name="pays" time="0.000" status="run">
      <failure message="1==2" type="CHECK">
FAILED:
  CHECK( 1==2 )
with expansion:
  1 == 2
at t.cpp:4
      </failure>
      <failure message="2==3" type="CHECK">
FAILED:
  CHECK( 2==3 )
with expansion:
  2 == 3
at t.cpp:4
      </failure>
    </testcase>
    <system-out/>
    <system-err/>
  </testsuite>
</testsuites>
