format: 1
name: demo
source: "C:\manuals\demo.pdf"
