<?xml version="1.0"?>
<robot name="includes">
  <axle/>
  <wheel radius="3"/>
  <wheel radius="0.1"/>
  <mesh filename="package://kit_description/a.stl" a="0.1"/>
  <yaml a="1.5707963267948966 0.2 0.7853981633974483 hind [1, 1.0, '1e-3', 0.001, '2', True, None, 0.005]"/>
</robot>
