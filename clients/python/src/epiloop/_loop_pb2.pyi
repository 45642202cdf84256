from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class CaseCounts(_message.Message):
    __slots__ = ("request_id", "reply_partition", "policy_type", "policy_settings", "every_days", "signal_count", "replicates", "first_decisions", "observation_counts", "signals", "memory", "policy_index", "numerics", "controller", "last_decision", "run_id", "variant", "start_decision", "group", "controller_fingerprint")
    class Group(_message.Message):
        __slots__ = ("policy_type", "settings", "settings_positions", "start_decisions")
        POLICY_TYPE_FIELD_NUMBER: _ClassVar[int]
        SETTINGS_FIELD_NUMBER: _ClassVar[int]
        SETTINGS_POSITIONS_FIELD_NUMBER: _ClassVar[int]
        START_DECISIONS_FIELD_NUMBER: _ClassVar[int]
        policy_type: str
        settings: _containers.RepeatedScalarFieldContainer[str]
        settings_positions: _containers.RepeatedScalarFieldContainer[int]
        start_decisions: _containers.RepeatedScalarFieldContainer[int]
        def __init__(self, policy_type: _Optional[str] = ..., settings: _Optional[_Iterable[str]] = ..., settings_positions: _Optional[_Iterable[int]] = ..., start_decisions: _Optional[_Iterable[int]] = ...) -> None: ...
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    REPLY_PARTITION_FIELD_NUMBER: _ClassVar[int]
    POLICY_TYPE_FIELD_NUMBER: _ClassVar[int]
    POLICY_SETTINGS_FIELD_NUMBER: _ClassVar[int]
    EVERY_DAYS_FIELD_NUMBER: _ClassVar[int]
    SIGNAL_COUNT_FIELD_NUMBER: _ClassVar[int]
    REPLICATES_FIELD_NUMBER: _ClassVar[int]
    FIRST_DECISIONS_FIELD_NUMBER: _ClassVar[int]
    OBSERVATION_COUNTS_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    MEMORY_FIELD_NUMBER: _ClassVar[int]
    POLICY_INDEX_FIELD_NUMBER: _ClassVar[int]
    NUMERICS_FIELD_NUMBER: _ClassVar[int]
    CONTROLLER_FIELD_NUMBER: _ClassVar[int]
    LAST_DECISION_FIELD_NUMBER: _ClassVar[int]
    RUN_ID_FIELD_NUMBER: _ClassVar[int]
    VARIANT_FIELD_NUMBER: _ClassVar[int]
    START_DECISION_FIELD_NUMBER: _ClassVar[int]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    CONTROLLER_FINGERPRINT_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    reply_partition: int
    policy_type: str
    policy_settings: str
    every_days: float
    signal_count: int
    replicates: _containers.RepeatedScalarFieldContainer[int]
    first_decisions: _containers.RepeatedScalarFieldContainer[int]
    observation_counts: _containers.RepeatedScalarFieldContainer[int]
    signals: _containers.RepeatedScalarFieldContainer[float]
    memory: _containers.RepeatedScalarFieldContainer[float]
    policy_index: int
    numerics: int
    controller: str
    last_decision: int
    run_id: str
    variant: int
    start_decision: int
    group: CaseCounts.Group
    controller_fingerprint: str
    def __init__(self, request_id: _Optional[str] = ..., reply_partition: _Optional[int] = ..., policy_type: _Optional[str] = ..., policy_settings: _Optional[str] = ..., every_days: _Optional[float] = ..., signal_count: _Optional[int] = ..., replicates: _Optional[_Iterable[int]] = ..., first_decisions: _Optional[_Iterable[int]] = ..., observation_counts: _Optional[_Iterable[int]] = ..., signals: _Optional[_Iterable[float]] = ..., memory: _Optional[_Iterable[float]] = ..., policy_index: _Optional[int] = ..., numerics: _Optional[int] = ..., controller: _Optional[str] = ..., last_decision: _Optional[int] = ..., run_id: _Optional[str] = ..., variant: _Optional[int] = ..., start_decision: _Optional[int] = ..., group: _Optional[_Union[CaseCounts.Group, _Mapping]] = ..., controller_fingerprint: _Optional[str] = ...) -> None: ...

class Decisions(_message.Message):
    __slots__ = ("request_id", "error", "memory", "levers", "hold_low", "hold_high", "hold_until_day", "group", "controller_fingerprint", "still_deciding")
    class Group(_message.Message):
        __slots__ = ("memory_sizes", "hold_keeps_memory")
        MEMORY_SIZES_FIELD_NUMBER: _ClassVar[int]
        HOLD_KEEPS_MEMORY_FIELD_NUMBER: _ClassVar[int]
        memory_sizes: _containers.RepeatedScalarFieldContainer[int]
        hold_keeps_memory: _containers.RepeatedScalarFieldContainer[bool]
        def __init__(self, memory_sizes: _Optional[_Iterable[int]] = ..., hold_keeps_memory: _Optional[_Iterable[bool]] = ...) -> None: ...
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    MEMORY_FIELD_NUMBER: _ClassVar[int]
    LEVERS_FIELD_NUMBER: _ClassVar[int]
    HOLD_LOW_FIELD_NUMBER: _ClassVar[int]
    HOLD_HIGH_FIELD_NUMBER: _ClassVar[int]
    HOLD_UNTIL_DAY_FIELD_NUMBER: _ClassVar[int]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    CONTROLLER_FINGERPRINT_FIELD_NUMBER: _ClassVar[int]
    STILL_DECIDING_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    error: str
    memory: _containers.RepeatedScalarFieldContainer[float]
    levers: _containers.RepeatedScalarFieldContainer[float]
    hold_low: _containers.RepeatedScalarFieldContainer[float]
    hold_high: _containers.RepeatedScalarFieldContainer[float]
    hold_until_day: _containers.RepeatedScalarFieldContainer[float]
    group: Decisions.Group
    controller_fingerprint: str
    still_deciding: bool
    def __init__(self, request_id: _Optional[str] = ..., error: _Optional[str] = ..., memory: _Optional[_Iterable[float]] = ..., levers: _Optional[_Iterable[float]] = ..., hold_low: _Optional[_Iterable[float]] = ..., hold_high: _Optional[_Iterable[float]] = ..., hold_until_day: _Optional[_Iterable[float]] = ..., group: _Optional[_Union[Decisions.Group, _Mapping]] = ..., controller_fingerprint: _Optional[str] = ..., still_deciding: bool = ...) -> None: ...
