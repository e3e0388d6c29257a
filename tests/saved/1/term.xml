<?xml version="1.0" encoding="UTF-8"?>
<pinlace xmlns="urn:pinlace:document" version="1">
  <comment>// expect: normal after 1</comment>
  <comment>// result: term ~ 7</comment>
  <comment>//| (λsame.same</comment>
  <comment>//|   7)</comment>
  <net>
    <free id="0" name="term"/>
    <agent id="1" symbol="Lam" arity="2"/>
    <int id="2" value="7"/>
    <agent id="3" symbol="App" arity="2"/>
    <wire from="0" to="3" to-port="2"/>
    <wire from="1" to="3"/>
    <wire from="1" from-port="1" to="1" to-port="2"/>
    <wire from="2" to="3" to-port="1"/>
  </net>
  <strategy name="lazy" gap="&#10;&#10;">
    <text>strategy lazy</text>
  </strategy>
  <symbol name="Lam" gap="&#10;&#10;">
    <ports><port name="variable"/><port name="body"/></ports>
    <signature>
      <out/>
      <out/>
      <in/>
    </signature>
    <text>symbol Lam(variable, body) : +, +, -</text>
  </symbol>
  <symbol name="App">
    <ports><port name="argument"/><port name="result"/></ports>
    <signature>
      <in/>
      <in/>
      <out/>
    </signature>
    <text>symbol App(argument, result) : -, -, +</text>
  </symbol>
  <symbol name="Era">
    <signature>
      <out/>
    </signature>
    <text>symbol Era : +</text>
  </symbol>
  <symbol name="Drop">
    <signature>
      <in/>
    </signature>
    <text>symbol Drop : -</text>
  </symbol>
  <symbol name="Suc">
    <ports><port name="result"/></ports>
    <signature>
      <in/>
      <out/>
    </signature>
    <text>symbol Suc(result) : -, +</text>
  </symbol>
  <symbol name="Swi">
    <ports><port name="zero"/><port name="more"/><port name="result"/></ports>
    <signature>
      <in/>
      <in/>
      <in/>
      <out/>
    </signature>
    <text>symbol Swi(zero, more, result) : -, -, -, +</text>
  </symbol>
  <rule name="APP-LAM" gap="&#10;&#10;">
    <left symbol="App"><port name="a"/><port name="r"/></left>
    <right symbol="Lam"><port name="x"/><port name="f"/></right>
    <branch>
      <free id="0" name="a"/>
      <free id="1" name="r"/>
      <free id="2" name="x"/>
      <free id="3" name="f"/>
      <wire from="0" to="2"/>
      <wire from="1" to="3"/>
    </branch>
    <text>"APP-LAM": App(a,r) &gt;&lt; Lam(x,f) =&gt; a ~ x, r ~ f</text>
  </rule>
  <rule name="APP-ERA">
    <left symbol="App"><port name="a"/><port name="r"/></left>
    <right symbol="Era"/>
    <branch>
      <free id="0" name="a"/>
      <free id="1" name="r"/>
      <agent id="2" symbol="Era"/>
      <agent id="3" symbol="Drop"/>
      <wire from="0" to="3"/>
      <wire from="1" to="2"/>
    </branch>
    <text>"APP-ERA": App(a,r) &gt;&lt; Era =&gt; r ~ Era, a ~ Drop</text>
  </rule>
  <rule name="SUC-NUM">
    <left symbol="Suc"><port name="r"/></left>
    <right int="n"/>
    <branch>
      <free id="0" name="r"/>
      <expression id="1" value="n+1"/>
      <wire from="0" to="1"/>
    </branch>
    <text>"SUC-NUM": Suc(r) &gt;&lt; (int n) =&gt; r ~ (n+1)</text>
  </rule>
  <rule name="SUC-ERA">
    <left symbol="Suc"><port name="r"/></left>
    <right symbol="Era"/>
    <branch>
      <free id="0" name="r"/>
      <agent id="1" symbol="Era"/>
      <wire from="0" to="1"/>
    </branch>
    <text>"SUC-ERA": Suc(r) &gt;&lt; Era =&gt; r ~ Era</text>
  </rule>
  <rule name="SWI-NUM">
    <left symbol="Swi"><port name="z"/><port name="s"/><port name="r"/></left>
    <right int="n"/>
    <branch guard="n == 0">
      <free id="0" name="z"/>
      <free id="1" name="s"/>
      <free id="2" name="r"/>
      <agent id="3" symbol="Drop"/>
      <wire from="0" to="2"/>
      <wire from="1" to="3"/>
    </branch>
    <branch>
      <free id="0" name="z"/>
      <free id="1" name="s"/>
      <free id="2" name="r"/>
      <agent id="3" symbol="App" arity="2"/>
      <expression id="4" value="n-1"/>
      <agent id="5" symbol="Drop"/>
      <wire from="0" to="5"/>
      <wire from="1" to="3"/>
      <wire from="2" to="3" to-port="2"/>
      <wire from="3" from-port="1" to="4"/>
    </branch>
    <text>"SWI-NUM": Swi(z,s,r) &gt;&lt; (int n)
  | n == 0 =&gt; r ~ z, s ~ Drop
  | _ =&gt; s ~ App(n-1,r), z ~ Drop</text>
  </rule>
  <rule name="SWI-ERA">
    <left symbol="Swi"><port name="z"/><port name="s"/><port name="r"/></left>
    <right symbol="Era"/>
    <branch>
      <free id="0" name="z"/>
      <free id="1" name="s"/>
      <free id="2" name="r"/>
      <agent id="3" symbol="Era"/>
      <agent id="4" symbol="Drop"/>
      <agent id="5" symbol="Drop"/>
      <wire from="0" to="4"/>
      <wire from="1" to="5"/>
      <wire from="2" to="3"/>
    </branch>
    <text>"SWI-ERA": Swi(z,s,r) &gt;&lt; Era =&gt; r ~ Era, z ~ Drop, s ~ Drop</text>
  </rule>
  <comment gap="&#10;&#10;">// Lazy reduction never asks for these. Other strategies clear unused terms with them.</comment>
  <rule name="DROP-LAM">
    <left symbol="Drop"/>
    <right symbol="Lam"><port name="x"/><port name="f"/></right>
    <branch>
      <free id="0" name="x"/>
      <free id="1" name="f"/>
      <agent id="2" symbol="Era"/>
      <agent id="3" symbol="Drop"/>
      <wire from="0" to="2"/>
      <wire from="1" to="3"/>
    </branch>
    <text>"DROP-LAM": Drop &gt;&lt; Lam(x,f) =&gt; x ~ Era, f ~ Drop</text>
  </rule>
  <rule name="DROP-ERA">
    <left symbol="Drop"/>
    <right symbol="Era"/>
    <branch/>
    <text>"DROP-ERA": Drop &gt;&lt; Era</text>
  </rule>
  <rule name="DROP-NUM">
    <left symbol="Drop"/>
    <right int="n"/>
    <branch/>
    <text>"DROP-NUM": Drop &gt;&lt; (int n)</text>
  </rule>
  <style symbol="App" colour="#2f6fed"/>
  <style symbol="Drop" colour="#6b7285"/>
  <style symbol="Era" colour="#6b7285"/>
  <style symbol="Lam" colour="#1f9356"/>
</pinlace>
