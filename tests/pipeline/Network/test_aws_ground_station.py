"""The example connector, between a running Orbitflow and botocore's stubber, which checks each call against the service's model.

AwsConnectorTests.cs starts Orbitflow, and names it in ORBITFLOW_URL and a mission with one satellite and station in ORBITFLOW_MISSION.
"""
import json
import os
import tempfile
import time
import unittest
import uuid
from datetime import datetime, timedelta
from pathlib import Path

import boto3
from botocore.stub import ANY, Stubber

import aws_ground_station as connector

ARNS = {
    "satelliteArn": "arn:aws:groundstation::123456789012:satellite/11111111-2222-3333-4444-555555555555",
    "missionProfileArn": "arn:aws:groundstation:us-east-2:123456789012:mission-profile/11111111-2222-3333-4444-555555555555",
}


class ConnectorTests(unittest.TestCase):
    def setUp(self):
        mission = {**json.loads(Path(os.environ["ORBITFLOW_MISSION"]).read_bytes()), "id": self._testMethodName}
        self.start = self.now = datetime.fromisoformat(mission["horizon"]["start"])
        self.settings = {
            "url": os.environ["ORBITFLOW_URL"], "mission": mission["id"], "satellites": {"S0": ARNS},
            "stations": {"south": {"groundStation": "Ohio 1", "region": "us-east-2"}}}
        self.orbitflow = connector.Orbitflow(self.settings["url"], mission["id"])
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.restart()
        self.tell("mission.submitted", mission)
        self.request, = self.entries()
        self.available = [{"startTime": self.start, "endTime": self.start + timedelta(hours=3), "contactStatus": "AVAILABLE"}]

    def restart(self):
        self.aws = connector.client_for(boto3.Session("key", "secret"), "us-east-2")
        self.stubber = self.enterContext(Stubber(self.aws))
        self.connector = connector.Connector(self.settings, "south", self.aws, connector.Attempts(self.folder / "attempts.db"))

    def tell(self, kind, data):
        self.orbitflow.tell(str(uuid.uuid4()), kind, data, self.now)

    def entries(self):
        """The bookings, once every event has its schedule."""
        for _ in range(1200):
            state, = [each for each in self.orbitflow.call("/missions")["items"] if each["id"] == self.orbitflow.mission]
            if not state["busy"]:
                return self.orbitflow.bookings("south")
            time.sleep(0.05)
        self.fail("no schedule came")

    def contact(self, status):
        slot = connector.Slot.of(self.request)
        return {
            "contactId": "aaaaaaaa-bbbb-cccc-dddd-eeeeeeeeeeee", "contactStatus": status, "satelliteArn": ARNS["satelliteArn"],
            "startTime": slot.start, "endTime": slot.end, "tags": self.tags()}

    def tags(self):
        return {"orbitflow-mission": self.orbitflow.mission, "orbitflow-request": connector.Connector.request_of(self.request)}

    def round(self, contacts=(), reserves=None, cancels=None, minutes=1):
        """Any call but those named fails the test. Each is expected with "ok", or with the error that it meets."""
        self.now += timedelta(minutes=minutes)
        listing = {"groundStation": "Ohio 1", "startTime": ANY, "endTime": ANY}
        self.stubber.add_response("list_contacts", {"contactList": [], "nextToken": "more"}, {**listing, "statusList": ANY})
        self.stubber.add_response("list_contacts", {"contactList": list(contacts)}, {**listing, "statusList": ANY, "nextToken": "more"})
        self.stubber.add_response("list_contacts", {"contactList": self.available}, {**listing, "statusList": ["AVAILABLE"], **ARNS})
        held = self.contact("SCHEDULED")
        reservation = {"groundStation": "Ohio 1", "startTime": held["startTime"], "endTime": held["endTime"], "tags": self.tags(), **ARNS}
        for call, outcome, params in [("cancel_contact", cancels, {"contactId": held["contactId"]}), ("reserve_contact", reserves, reservation)]:
            if outcome == "ok":
                self.stubber.add_response(call, {"contactId": held["contactId"]}, params)
            elif outcome:
                self.stubber.add_client_error(call, outcome, expected_params=params)
        self.connector.run_round(self.now)
        self.stubber.assert_no_pending_responses()
        return [(entry["state"], entry.get("reference")) for entry in self.entries() if entry["id"] == self.request["id"]]

    def book(self):
        self.round(reserves="ok")
        self.assertEqual([("confirmed", self.contact("SCHEDULED")["contactId"])], self.round([self.contact("SCHEDULED")]))

    def test_a_request_stands_while_aws_decides_and_is_then_confirmed(self):
        self.assertEqual([("wanted", None)], self.round(reserves="ok"))
        self.available = []
        self.assertEqual([("wanted", None)], self.round([self.contact("SCHEDULING")]))
        self.assertEqual([("confirmed", self.contact("SCHEDULED")["contactId"])], self.round([self.contact("SCHEDULED")]))

    def test_what_is_not_on_offer_is_neither_reserved_nor_kept(self):
        self.available = []
        self.assertEqual([], self.round())

    def test_a_lost_answer_and_a_restart_reserve_nothing_twice(self):
        self.round(reserves="DependencyException")
        self.round()
        self.restart()
        self.round()
        self.assertEqual([("wanted", None)], self.round([self.contact("SCHEDULING")], minutes=15))

    def test_a_restart_without_its_file_finds_its_own_tag(self):
        self.round(reserves="ok")
        (self.folder / "attempts.db").unlink()
        self.restart()
        self.assertEqual([("wanted", None)], self.round([self.contact("SCHEDULING")]))

    def test_a_reservation_that_never_arrived_is_tried_again(self):
        self.round(reserves="DependencyException")
        self.assertEqual([("wanted", None)], self.round(reserves="ok", minutes=11))

    def test_boto3_does_not_retry_by_itself(self):
        self.assertEqual(1, self.aws.meta.config.retries["total_max_attempts"])

    def test_a_pass_that_fails_to_schedule_is_not_asked_for_again(self):
        self.round(reserves="ok")
        self.assertEqual([], self.round([self.contact("FAILED_TO_SCHEDULE")]))
        self.assertEqual([], self.round([self.contact("FAILED_TO_SCHEDULE")]))

    def test_a_call_that_is_rejected_is_a_refusal(self):
        self.assertEqual([], self.round(reserves="InvalidParameterException"))
        self.assertEqual([], self.round(minutes=11))

    def test_a_booking_that_aws_takes_back_is_dropped(self):
        self.book()
        self.assertEqual([], self.round([self.contact("AWS_CANCELLED")]))

    def test_an_unwanted_booking_is_given_back_once_though_the_answer_is_lost(self):
        self.book()
        self.tell("activity.forbidden", {"station": "south"})
        self.assertEqual(["unwanted"], [entry["state"] for entry in self.entries()])
        self.assertEqual("unwanted", self.round([self.contact("SCHEDULED")], cancels="DependencyException")[0][0])
        self.assertEqual([], self.round([self.contact("CANCELLING")]))

    def test_an_unwanted_booking_is_given_back(self):
        self.book()
        self.tell("activity.forbidden", {"station": "south"})
        self.entries()
        self.assertEqual([], self.round([self.contact("SCHEDULED")], cancels="ok"))


if __name__ == "__main__":
    unittest.main()
