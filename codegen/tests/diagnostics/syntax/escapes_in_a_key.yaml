format: 1
name: demo
"\e[2J\nerror: forged": 1
