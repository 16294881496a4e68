<?xml version="1.0" encoding="UTF-8"?>
<testsuite xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="https://maven.apache.org/surefire/maven-surefire-plugin/xsd/surefire-test-report-3.0.xsd" version="3.0" name="shop.TillTest" time="0.001" tests="1" errors="1" skipped="0" failures="0">
  <testcase name="" classname="shop.TillTest" time="0.092">
    <error type="java.lang.Error"><![CDATA[java.lang.Error
]]></error>
    <rerunError type="java.lang.Error">
      <stackTrace><![CDATA[java.lang.Error
]]></stackTrace>
    </rerunError>
  </testcase>
</testsuite>
