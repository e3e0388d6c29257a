<?xml version="1.0" encoding="UTF-8"?>
<pinlace xmlns="urn:pinlace:document" version="1">
  <comment>/* An unfinished rule, and text that is not Pin.
// expect: error at line 7
// mentions: never closed
*/</comment>
  <unparsed>r ~ S(Z</unparsed>
  <rule>
    <left symbol="A"><port name="x"/></left>
    <right symbol="B"/>
    <branch>
      <free id="0" name="x"/>
      <agent id="3" symbol="C" arity="2" x="0" y="10"/>
    </branch>
  </rule>
</pinlace>
