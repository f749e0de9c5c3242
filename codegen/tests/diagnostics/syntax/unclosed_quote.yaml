format: 1
name: demo
title: "Demo
doc: A meter
