Address;Name;Type
0;Flow;u16
