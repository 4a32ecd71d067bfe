# Two nodes.
Creator "optinet's tests"
graph [
  directed 0
  label "node [ id 5 ]"
  node [ id 0 label "A & B [x]" graphics [ x 3 y 4 line [ x 9 ] ] ]
  node [ id 7 label "K&#246;ln &amp; Co" ]
  edge [ source 0 target 7 LinkSpeed "10" LinkSpeedUnits "G" LinkSpeedRaw 1.0e10 ]
  edge [ source 7 target 0 id "e1" ]
]
