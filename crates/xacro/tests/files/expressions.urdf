<?xml version="1.0"?>
<robot name="expressions">
  <link name="base">
    <inertial>
      <mass value="3.0"/>
      <inertia ixx="1" iyy="1" izz="1"/>
    </inertial>
  </link>
  <gazebo>
    <whole a="3 -4 2 -2 1024 -4 2"/>
    <floats a="0.5 2.0 1e-05 0.0001 1000000000000000.0 1e+16 0.5 0.30000000000000004 -0.0 5.0"/>
    <floors a="3.0 0.5 2 2.67 -2 -1"/>
    <maths a="1.5707963267948966 0.5235987755982988 57.29577951308232 1.4142135623730951 8.0 1.0 2"/>
    <logic a="True True x [] a"/>
    <among a="True False True True"/>
    <texts a="abab1.0 ['a', 'b'] FL-FR-HL-HR j_03 3.14"/>
    <lists a="hr ['fr', 'hl'] ['hr', 'hl', 'fr', 'fl'] fr 4 (1,) 2.5 2"/>
    <loops a="[0, 4, 6] ['hip', 'knee'] 3.5"/>
    <kinds a="{'hip': 0.25, 'knee': 2} 2 7 1_000 2.0 1.5"/>
    <signs a="&#36;{kept} &#36;(kept) &#36;5 a&#36; &amp; &quot;">3.0 &lt; 4</signs>
  </gazebo>
</robot>
