<?xml version="1.0" encoding="ISO-8859-1"?>
<network version="1.0">
 <meta><unit>GBITPERSEC</unit></meta>
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="West"><coordinates><x>10.5</x><y>0</y></coordinates></node>
   <node id="East"><coordinates><x>11.5</x><y>0</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>West</source><target>East</target><preInstalledModule><capacity>2.5</capacity></preInstalledModule></link>
   <link id="L2"><source>West</source><target>East</target><additionalModules><addModule><capacity>10</capacity><cost>3</cost></addModule><addModule><capacity>40</capacity><cost>9</cost></addModule></additionalModules></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>East</source><target>West</target><demandValue> 0.25 </demandValue></demand>
 </demands>
</network>
