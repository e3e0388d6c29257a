<?xml version="1.0" encoding="UTF-8"?>
<pinlace xmlns="urn:pinlace:document" version="1">
  <comment>/* Positions, bends and styles.
// expect: normal after 3
// result: r ~ succ(succ(succ(Zero)))
*/</comment>
  <symbol name="add">
    <ports><port name="res"/><port name="other"/></ports>
  </symbol>
  <symbol name="succ">
    <ports><port name="pred"/></ports>
  </symbol>
  <rule name="add_Zero">
    <left symbol="add"><port name="r"/><port name="y"/></left>
    <right symbol="Zero"/>
    <branch>
      <free id="0" name="r" x="72" y="48" angle="90"/>
      <free id="1" name="y" x="168" y="48" angle="270"/>
      <wire from="0" to="1"/>
    </branch>
  </rule>
  <rule name="add_succ">
    <left symbol="add"><port name="r"/><port name="y"/></left>
    <right symbol="succ"><port name="x"/></right>
    <branch>
      <agent id="0" symbol="add" arity="2" x="96" y="144" angle="180" mirrored="true"/>
      <agent id="1" symbol="succ" arity="1" x="216" y="144" angle="180"/>
      <free id="2" name="x" x="72" y="48" angle="180"/>
      <free id="3" name="y" x="168" y="48" angle="180"/>
      <free id="4" name="r" x="264" y="48" angle="180"/>
      <wire from="0" to="2"/>
      <wire from="0" from-port="1" to="1" to-port="1"/>
      <wire from="0" from-port="2" to="3"/>
      <wire from="1" to="4"/>
    </branch>
  </rule>
  <net>
    <agent id="0" symbol="add" arity="2" x="96" y="144" angle="180"/>
    <agent id="1" symbol="succ" arity="1" x="216" y="144" angle="180"/>
    <agent id="2" symbol="Zero" x="336" y="144" angle="180"/>
    <agent id="3" symbol="succ" arity="1" x="96" y="240" angle="180"/>
    <agent id="4" symbol="succ" arity="1" x="216" y="240" angle="180"/>
    <agent id="5" symbol="Zero" x="336" y="240" angle="180"/>
    <free id="6" name="r" x="72" y="48" angle="180"/>
    <wire from="0" to="3"/>
    <wire from="0" from-port="1" to="6"/>
    <wire from="0" from-port="2" to="1" via="144,72"/>
    <wire from="1" from-port="1" to="2"/>
    <wire from="3" from-port="1" to="4"/>
    <wire from="4" from-port="1" to="5"/>
  </net>
  <style symbol="Zero" colour="#80c880" shape="outline" path="M-24,0 C-24,-13.25 -13.25,-24 0,-24 C13.25,-24 24,-13.25 24,0 C24,13.25 13.25,24 0,24 C-13.25,24 -24,13.25 -24,0 Z" ports="0,-24"/>
  <style symbol="add" colour="#80c880" shape="outline" path="M-24,0 C-24,-13.25 -13.25,-24 0,-24 C13.25,-24 24,-13.25 24,0 C24,13.25 13.25,24 0,24 C-13.25,24 -24,13.25 -24,0 Z" ports="0,-24 14.4,19.2 -14.4,19.2"/>
  <style symbol="succ" colour="#80c880" shape="outline" path="M-24,0 C-24,-13.25 -13.25,-24 0,-24 C13.25,-24 24,-13.25 24,0 C24,13.25 13.25,24 0,24 C-13.25,24 -24,13.25 -24,0 Z" ports="0,-24 14.4,19.2"/>
  <style symbol="unused" shape="triangle"/>
</pinlace>
