format: 1
name: demo
link: { response_time: 500, pause: 1m }
