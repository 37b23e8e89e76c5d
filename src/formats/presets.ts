// biome-ignore-all lint/suspicious/noTemplateCurlyInString: log patterns write a variable in braces
// Formats that vendors define, with the names of their documentation.
import {
  SEGMENT_IS_LANDMARK,
  SEGMENT_IS_RAW,
  SEGMENT_IS_WORD,
  SEGMENT_MAY_BE_BRACED,
  SEGMENT_MAY_BE_QUOTED,
} from "../base/abi.js";
import type { TypeName } from "../values/types.js";
import { type LogPreset, presetFormat } from "./access-log.js";
import type { FormatDescriptor } from "./descriptor.js";
import { ADDRESS, LOCAL_TIME, REQUEST, TEXT, type Variable } from "./log-pattern.js";

type FieldType = TypeName | Variable;

/** A preset's fields, from pairs of a type and the names that have it. */
const kinds = (...lists: readonly [FieldType, names: string][]): LogPreset["fields"] =>
  Object.fromEntries(lists.flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind])));

/** These logs write -1 for a phase of the request that was never reached, so it is read as missing. */
const unlessSkipped = (type: TypeName): Variable => ({ type, options: { missing: ["-", "-1"] } });

const ALB: LogPreset = {
  pattern:
    '$type $time $elb ${client:port} ${target:port} $request_processing_time $target_processing_time $response_processing_time $elb_status_code $target_status_code $received_bytes $sent_bytes "$request" "$user_agent" $ssl_cipher $ssl_protocol $target_group_arn "$trace_id" "$domain_name" "$chosen_cert_arn" $matched_rule_priority $request_creation_time "$actions_executed" "$redirect_url" "$error_reason" "${target:port_list}" "$target_status_code_list" "$classification" "$classification_reason" $conn_trace_id "$transformed_host" "$transformed_uri" "$request_transform_status"',
  fields: kinds(
    ["timestamp", "time request_creation_time"],
    [unlessSkipped("float64"), "request_processing_time target_processing_time response_processing_time"],
    [unlessSkipped("int32"), "matched_rule_priority"],
    ["uint16", "elb_status_code target_status_code"],
    ["int64", "received_bytes sent_bytes"],
    [TEXT, "user_agent trace_id redirect_url target:port_list target_status_code_list transformed_uri"],
  ),
  required: 17,
  recogniser: { mark: "Z app/", line: /^\w+ \d{4}-\S+Z app\/\S+ \S+ \S+ [-\d.]+ /, share: 0.2 },
};

const BARE_OR_QUOTED: Variable = {
  type: "string",
  flags: SEGMENT_MAY_BE_QUOTED | SEGMENT_IS_WORD | SEGMENT_IS_LANDMARK,
};

const S3: LogPreset = {
  pattern:
    "$bucket_owner $bucket [$time] $remote_ip $requester $request_id $operation $key $request_uri $http_status $error_code $bytes_sent $object_size $total_time $turn_around_time $referer $user_agent $version_id $host_id $signature_version $cipher_suite $authentication_type $host_header $tls_version $access_point_arn $acl_required $source_region",
  fields: kinds(
    [LOCAL_TIME, "time"],
    ["string", "remote_ip"],
    ["uint16", "http_status"],
    ["int64", "object_size total_time turn_around_time"],
    [BARE_OR_QUOTED, "request_uri referer user_agent"],
  ),
  required: 18,
  isRaw: true,
  recogniser: { mark: " +0000] ", line: /^\w+ \S+ \[\d\d\/\w{3}\/[^\]]+\] \S+ \S+ \S+ [A-Z\d]+\.[\w.]+ /, share: 0.2 },
};

const HAPROXY: LogPreset = {
  pattern:
    '$client_ip:$client_port [$request_date] $frontend_name $backend_name/$server_name $TR/$Tw/$Tc/$Tr/$Ta $status_code $bytes_read $captured_request_cookie $captured_response_cookie $termination_state $actconn/$feconn/$beconn/$srv_conn/$retries $srv_queue/$backend_queue $captured_request_headers $captured_response_headers "$http_request"',
  fields: kinds(
    [ADDRESS, "client_ip"],
    ["uint16", "client_port"],
    ["timestamp", "request_date"],
    [unlessSkipped("int32"), "TR Tw Tc Tr Ta"],
    [unlessSkipped("uint16"), "status_code"],
    // Seven numbers in their places show that the line is sound so far.
    [{ type: "int64", flags: SEGMENT_IS_LANDMARK }, "bytes_read"],
    ["int32", "actconn feconn beconn srv_conn retries srv_queue backend_queue"],
    [{ type: "string", flags: SEGMENT_MAY_BE_BRACED }, "captured_request_headers captured_response_headers"],
    [{ ...REQUEST, flags: SEGMENT_IS_RAW }, "http_request"],
  ),
  recogniser: { mark: "] ", line: /^[\w.:]+:\d+ \[\d\d\/\w{3}\/\S+\] \S+ \S+ (?:-?\d+\/){4}\+?\d+ /, share: 0.2 },
};

const INGRESS_NGINX: LogPreset = {
  pattern:
    '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent" $request_length $request_time [$proxy_upstream_name] [$proxy_alternative_upstream_name] $upstream_addr $upstream_response_length $upstream_response_time $upstream_status $req_id',
  required: 16,
  recogniser: { mark: "] [", line: /^[\w.:]+ - [^[]+ \[\d\d\/[^\]]+\] ".*" \d+ [\d.]+ \[\S*\] \[\S*\] /, share: 0.2 },
};

const ENVOY: LogPreset = {
  pattern:
    '[$start_time] "$method $path $protocol" $response_code $response_flags $bytes_received $bytes_sent $duration $upstream_service_time "$x_forwarded_for" "$user_agent" "$request_id" "$authority" "$upstream_host"',
  fields: kinds(
    ["timestamp", "start_time"],
    ["uint16", "response_code"],
    ["int64", "duration upstream_service_time"],
    [{ type: "string", flags: SEGMENT_IS_RAW }, "path x_forwarded_for user_agent request_id authority upstream_host"],
  ),
  recogniser: { mark: 'Z] "', line: /^\[\d{4}-\S+Z\] "[^"]*" \d+ \S+ \d+ \d+ [-\d]+ [-\d]+ "/, share: 0.2 },
};

export const PRESETS = {
  alb: presetFormat("alb", ALB),
  s3: presetFormat("s3", S3),
  haproxy: presetFormat("haproxy", HAPROXY),
  "ingress-nginx": presetFormat("ingress-nginx", INGRESS_NGINX),
  envoy: presetFormat("envoy", ENVOY),
} satisfies Record<string, FormatDescriptor>;
