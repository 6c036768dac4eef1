' Excel's events.
Option Explicit

Private WithEvents Host As Application
Private Described As Boolean

Private Sub Workbook_Open()
    Dim Book As Workbook
    Set Host = Application
    Describe
    For Each Book In Workbooks
        VitalRelinkOnOpening Book
    Next Book
End Sub

Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    VitalRelinkOnOpening Wb
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    Describe
End Sub

Private Sub Host_AfterCalculate()
    VitalForgetResults
End Sub

' Excel takes a function's help only while a workbook is in view, and at start-up none is.
Private Sub Describe()
    If Described Then Exit Sub
    On Error GoTo Later
    VitalDescribeFunctions
    Described = True
Later:
    ThisWorkbook.Saved = True
End Sub
