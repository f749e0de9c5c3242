format: 1
name: demo
title: Расходомер
