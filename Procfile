worker: python -m tutor_scheduler serve
