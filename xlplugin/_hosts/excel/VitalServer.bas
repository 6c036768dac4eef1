' The connection to Python. A start can take many seconds to fail, so a failure is remembered.
Option Explicit
Option Private Module

Private Server As Object
Private Failure As String
Private LostBefore As Boolean
Public VitalAnswers As Long

' Python's answer. Without one, Complaint says why.
Public Function VitalAsk(ByVal FunctionName As String, ByRef Arguments As Variant, ByRef Complaint As String) As Variant
    Dim Result As Variant, Ignored As String
    Do
        If Server Is Nothing And Failure = "" Then Set Server = VitalStartServer(Failure)
        If Server Is Nothing Then
            Complaint = Failure & " Run vitalxl doctor, then press Reconnect."
            Exit Function
        End If
        If Answered(FunctionName, Arguments, Result, Complaint) Then Exit Do
        ' A server that answers another call is well, and only this one has failed.
        If Answered("VITAL_VERSION", Array(), Result, Ignored) Then Exit Function
        Set Server = Nothing
        If LostBefore Then Failure = Complaint
        LostBefore = True
    Loop
    VitalAnswers = VitalAnswers + 1
    VitalAsk = Result
End Function

Private Function Answered(ByVal FunctionName As String, ByVal Arguments As Variant, ByRef Result As Variant, ByRef Complaint As String) As Boolean
    On Error GoTo Failed
    ' No workbook is passed: xlwings would look in it for sheets of Python code.
    Result = Server.CallUDF("xlplugin.udfs", FunctionName, Arguments)
    Complaint = ""
    Answered = True
    Exit Function
Failed:
    Complaint = "Python did not answer: " & Err.Description
End Function

Public Sub VitalAllowStart()
    Failure = ""
    LostBefore = False
End Sub
