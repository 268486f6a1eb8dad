<robot><axle/></robot>
