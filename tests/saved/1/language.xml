<?xml version="1.0" encoding="UTF-8"?>
<pinlace xmlns="urn:pinlace:document" version="1">
  <comment>/* Every kind of item, node and pattern.
// expect: normal after 7
// result: r ~ Pair(7,`zero`), s ~ Box(K), t ~ K
*/</comment>
  <strategy name="machine">
    <text>strategy machine</text>
  </strategy>
  <import module="copy">
    <text>import copy</text>
  </import>
  <constant name="Base" value="2*3">
    <text>const Base = 2 * 3</text>
  </constant>
  <types>
    <type name="Nat"/>
    <type name="List"><variable name="a"/></type>
    <text>type Nat List(a)</text>
  </types>
  <symbol name="zero">
    <text>symbol zero</text>
  </symbol>
  <symbol name="Split">
    <ports><port name="left"/><port name="right"/></ports>
    <signature>
      <in><type name="List"><variable name="a"/></type></in>
      <out partition="0"><variable name="a"/></out>
      <out partition="0"><type name="List"><variable name="a"/></type></out>
    </signature>
    <text>symbol Split(left, right) : List(a)-, {a+, List(a)+}</text>
  </symbol>
  <symbol name="Lam">
    <signature>
      <out/>
      <out/>
      <in/>
    </signature>
    <text>symbol Lam : +, +, -</text>
  </symbol>
  <rule name="count" gap="&#10;&#10;">
    <left symbol="Count"><port name="r"/><port name="by" kind="int"/></left>
    <right int="n"/>
    <branch guard="n &gt; 0">
      <where name="m" value="n-by"/>
      <free id="0" name="r"/>
      <agent id="1" symbol="Count" arity="2"/>
      <expression id="2" value="by"/>
      <expression id="3" value="m"/>
      <wire from="0" to="1" to-port="1"/>
      <wire from="1" to="3"/>
      <wire from="1" from-port="2" to="2"/>
    </branch>
    <branch>
      <free id="0" name="r"/>
      <expression id="1" value="n+Base+1"/>
      <wire from="0" to="1"/>
    </branch>
    <text>"count": Count(r, int by) &gt;&lt; (int n)
  | n &gt; 0 =&gt; Count(r, by) ~ m where m = n - by
  | _ =&gt; r ~ (n + Base + 1)</text>
  </rule>
  <rule>
    <left symbol="Wrap"><port name="r"/></left>
    <right any="true"><port name="x" kind="range"/></right>
    <branch>
      <free id="0" name="r"/>
      <free id="1" name="x"/>
      <agent id="2" symbol="Box" arity="1"/>
      <any id="3" range="true" arity="1"/>
      <wire from="0" to="2"/>
      <wire from="1" to="3" to-port="1"/>
      <wire from="2" from-port="1" to="3"/>
    </branch>
    <text>Wrap(r) &gt;&lt; ANY([x]) =&gt; r ~ Box(ANY([x]))</text>
  </rule>
  <rule>
    <left symbol="Pass"><port name="r"/></left>
    <right pseudo="thing"/>
    <branch>
      <free id="0" name="r"/>
      <free id="1" name="thing"/>
      <wire from="0" to="1"/>
    </branch>
    <text>Pass(r) &gt;&lt; thing =&gt; r ~ thing</text>
  </rule>
  <rule>
    <template name="Forward"><variable name="A"/><variable name="B"/></template>
    <left symbol="A"><port name="r"/></left>
    <right symbol="B"/>
    <branch>
      <free id="0" name="r"/>
      <agent id="1" symbol="K"/>
      <wire from="0" to="1"/>
    </branch>
    <text>Forward A,B : A(r) &gt;&lt; B =&gt; r ~ K</text>
  </rule>
  <instance template="Forward">
    <argument name="Go"/>
    <argument name="Z"/>
    <text>Forward (Go,Z)</text>
  </instance>
  <net name="Both">
    <parameter name="p"/>
    <parameter name="q"/>
    <agent id="0" symbol="Pair" arity="2"/>
    <agent id="1" symbol="zero"/>
    <free id="2" name="p"/>
    <free id="3" name="q"/>
    <wire from="0" to="2"/>
    <wire from="0" from-port="1" to="3"/>
    <wire from="0" from-port="2" to="1"/>
    <text>Both p,q : p ~ Pair(q,zero)</text>
  </net>
  <net gap="&#10;&#10;">
    <use id="0" net="Both" arity="2"/>
    <agent id="1" symbol="Count" arity="2"/>
    <int id="2" value="1"/>
    <int id="3" value="2"/>
    <agent id="4" symbol="Wrap" arity="1"/>
    <agent id="5" symbol="K"/>
    <agent id="6" symbol="Pass" arity="1"/>
    <agent id="7" symbol="Go" arity="1"/>
    <agent id="8" symbol="Z"/>
    <agent id="9" symbol="Eps"/>
    <agent id="10" symbol="K"/>
    <free id="11" name="r"/>
    <free id="12" name="s"/>
    <free id="13" name="t"/>
    <wire from="0" from-port="1" to="11"/>
    <wire from="0" from-port="2" to="1" to-port="1"/>
    <wire from="1" to="3"/>
    <wire from="1" from-port="2" to="2"/>
    <wire from="4" to="5"/>
    <wire from="4" from-port="1" to="12"/>
    <wire from="6" to="8"/>
    <wire from="6" from-port="1" to="7"/>
    <wire from="7" from-port="1" to="13"/>
    <wire from="9" to="10"/>
    <text>Both r,c; Count(c,1) ~ 2</text>
  </net>
  <comment gap=" ">// the main net goes on below</comment>
  <symbol name="&lt;a&amp;b&gt;">
    <text>symbol `&lt;a&amp;b&gt;`</text>
  </symbol>
  <net-continued>
    <text>Wrap(s) ~ K, Pass(Go(t)) ~ Z, Eps ~ K</text>
  </net-continued>
</pinlace>
