from ..containers.refusals import CAMERA_RAW as CAMERA_RAW
