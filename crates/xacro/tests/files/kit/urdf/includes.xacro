<robot name="includes" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:include filename="$(find kit_description)/urdf/parts/*.xacro"/>
  <xacro:include filename="parts/wheel.xacro" ns="other"/>
  <xacro:include filename="absent.xacro" optional="true"/>
  <xacro:property name="radius" value="3"/>
  <xacro:property name="config" value="${xacro.load_yaml('../config/legs.yaml')}"/>
  <xacro:wheel/>
  <xacro:other.wheel/>
  <mesh filename="file://$(find kit_description)/a.stl" a="${other.radius}"/>
  <yaml a="${config.hip.upper} ${config['knee'].length} ${config.knee.upper} ${config.names[1]} ${config.kinds}"/>
</robot>
