from autowb.containers.split_file import Coding as Coding
from autowb.engine.disk_requests import FileStep as FileStep
from autowb.engine.file_requests import FileFacts as FileFacts
from autowb.engine.filter_steps import Step as Step
from autowb.engine.session import Session as Session
from autowb.engine.summary import Summary as Summary
